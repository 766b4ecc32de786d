"""What an error says to do is done, as it is printed, and must then give the right ranking."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dcsis

K = np.arange(12)


@pytest.fixture
def table(genes, ages, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return (genes.T / 7).round(3).join(ages).rename_axis("id")


def one_file(frame, flags="", **options):
    frame.to_csv("my data.csv", **options)
    return flags


def two_files(ours, theirs):
    ours.drop(columns="age").to_csv("my data.csv")
    theirs[["age"]].to_csv("y.csv")
    return "--response-file y.csv"


def twice_measured(t):
    extra = t[:2].set_axis(["S1-06", "S2-06"]) + 1
    return two_files(pd.concat([t.rename(index="{}-01".format), extra]).rename_axis("id"), t)


def rival_keys(t):
    t.drop(columns="age").assign(tube_id="T" + t.index).to_csv("my data.csv")
    t[["age"]].assign(tube_id="T" + t.index[::-1]).to_csv("y.csv")
    return "--response-file y.csv"


def numbers_in_doubt(t):
    t.drop(columns="age").set_axis(K + 1).rename_axis("Row").to_csv("my data.csv")
    t[["age"]].set_axis(K + 1).rename_axis("id")[::-1].to_csv("y.csv")
    return "--response-file y.csv"


def with_word(t):
    extra = pd.DataFrame({"age": ["lost", "?"]}, pd.Index(["S13", "S14"], name="id"))
    return one_file(pd.concat([t, extra]))


def two_sheets(t):
    with pd.ExcelWriter("book.xlsx") as book:
        t.to_excel(book, sheet_name="raw data")
        t[:3].to_excel(book, sheet_name="old")
    Path("book.xlsx").rename("my data.csv")
    return ""


# How the files are made, and the words of the message that are added to the command.
REMEDIES = {
    "a word": (with_word, r"use (--missing .*) if"),
    "a decimal mark": (
        lambda t: one_file(t.mod(9).add(1), sep=";", float_format="%.3f"),
        r"(--decimal \.)",
    ),
    "an encoding": (
        lambda t: one_file(t.rename(index="образец {}".format), encoding="cp1251"),
        r"(--encoding \S+)",
    ),
    "which way round": (lambda t: one_file(t.rename(index={"S1": "age"})), r"(--samples rows)"),
    "which sheet": (two_sheets, r"sheets ('raw data').*(--sheet)"),
    "two samples of a patient": (twice_measured, r"as with (--exclude .*?)\. "),
    "two keys": (rival_keys, r"as with (--id-column .*)\."),
    "row numbers as a key": (numbers_in_doubt, r"use (--id-column .*?)\. "),
}


@pytest.mark.parametrize("case", REMEDIES)
def test_a_flag_that_is_offered_works(case, table, run):
    make, pattern = REMEDIES[case]
    command = ["screen", "my data.csv", "-r", "age", *shlex.split(make(table))]
    failed = run(*command)
    assert failed.status == 1
    offered = shlex.split(" ".join(re.search(pattern, failed.err).groups()[::-1]))
    table = table.mod(9).add(1) if case == "a decimal mark" else table
    expected = dcsis.screen(table.drop(columns="age"), table["age"]).to_frame()
    pd.testing.assert_frame_equal(run(*command, *offered).ranking, expected)


def test_the_subject_that_is_offered_works(table, run):
    command = ["screen", "my data.csv", "-r", "age", *shlex.split(twice_measured(table))]
    offered = shlex.split(re.search(r"use (--subject .*)\.", run(*command).err)[1])
    assert "on 14 samples (12 subjects)" in run(*command, *offered).err


def test_the_categories_that_are_offered_work(table, run):
    one_file(table.assign(stage=[1, 2, 3] * 3 + ["4a", "4b", 1]))
    command = ["screen", "my data.csv", "-r", "age"]
    offered = shlex.split(re.search(r"use (--categorical .*)\.", run(*command).err)[1])
    assert "stage" in run(*command, *offered).ranking["feature"].tolist()


def test_the_missing_header_that_is_offered_works(table, run):
    one_file(table, header=False, index=False)
    assert "--header-line 0" in run("screen", "my data.csv", "-r", "5").err
    assert len(run("screen", "my data.csv", "-r", "5", "--header-line", "0").ranking) == 5


@pytest.mark.parametrize("kind", ["feather", "stata"])
def test_a_conversion_that_is_offered_works(kind, table, run):
    getattr(table.reset_index(), f"to_{kind}")("Bob's data")
    words = shlex.split(run("screen", "Bob's data", "-r", "age").err.partition("Convert it: ")[2])
    subprocess.run([sys.executable, *words[1:]], check=True)
    expected = dcsis.screen(table.drop(columns="age"), table["age"]).to_frame()
    pd.testing.assert_frame_equal(run("screen", "data.parquet", "-r", "age").ranking, expected)
