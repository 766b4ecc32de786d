import copy

import pytest
from guide import ROOT

from dcsis.replication.pipeline.snapshot import differences
from dcsis.replication.provenance.manifest import read_manifest


@pytest.fixture
def manifest(monkeypatch):
    monkeypatch.chdir(ROOT)
    return copy.deepcopy(read_manifest(ROOT / "snapshot/manifest.json"))


def test_the_snapshot_matches_its_own_manifest(manifest):
    assert differences(manifest) == ({}, [])


@pytest.mark.parametrize(
    "name", ["results/summary.csv", "paper/tables/table2.tex", "paper/paper.pdf"]
)
def test_other_bytes_are_a_difference(manifest, name):
    manifest["outputs"][name]["sha256"] = "other"
    assert list(differences(manifest)[0]) == [name]


def test_on_another_processor_the_pdf_is_compared_by_its_sources(manifest):
    manifest["cpu"] = "another"
    manifest["outputs"]["paper/paper.pdf"]["sha256"] = "other"
    assert differences(manifest)[0] == {}
    manifest["outputs"]["paper/paper.pdf"]["sources"]["paper/paper.typ"] = "other"
    assert list(differences(manifest)[0]) == ["paper/paper.pdf"]


def test_without_the_data_sets_the_rest_is_still_compared(manifest):
    outputs = manifest["outputs"]
    outputs["results/data/sources.json"]["sha256"] = outputs["paper/paper.pdf"]["sha256"] = "other"
    del outputs["paper/figures/figure1.svg"], outputs["results/benchmark/summary.csv"]
    outputs["results/data/wine.npz"] = outputs["results/data/breast_cancer.npz"]
    outputs["results/summary.csv"]["sha256"] = "other"
    found, notes = differences(manifest)
    assert list(found) == ["results/summary.csv"] and "missing" in notes[0]
