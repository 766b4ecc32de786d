import gzip

import pytest

from dcsis.errors import DataWarning, InputError
from dcsis.io.groups import read_groups

LABELS = ["TP53", "BRCA1", "MYC", 7]
GROUPS = {"repair": ["TP53", "BRCA1"], "cell cycle": ["TP53", 7]}
PAIRS = "repair,TP53\nrepair,BRCA1\ncell cycle,TP53\ncell cycle,7\n"
GMT = "repair\tna\tTP53\tBRCA1\t\ncell cycle\t\tTP53\t7\tTP53\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.csv", "group,feature\n" + PAIRS),
        ("g.csv", PAIRS),
        ("g.csv", "Pathways\n# by hand, 2012\n\nPathway,Gene\n" + PAIRS.lower()),
        ("g.csv", ("group,feature\n" + PAIRS).replace(",", ";").encode("utf-16")),
        ("g.csv", "gene,n,group\nTP53,1,repair\nBRCA1,1,repair\nTP53,2,cell cycle\n7,2,cell cycle"),
        ("g.csv", "group,feature\n" + "".join(f"1,{line}\n" for line in PAIRS.splitlines())),
        ("g.gmt", GMT),
        ("g.gmt.gz", gzip.compress(GMT.replace("\n", "\r\n").encode(), mtime=0)),
    ],
)
def test_every_form_gives_the_same_groups(name, content, write):
    assert read_groups(write(content, name), LABELS) == GROUPS


def test_absent_members_share_one_warning(write):
    with pytest.warns(DataWarning, match="2 members.*'ATM', 'RB1'.*1 group: 'other'") as caught:
        assert read_groups(write(PAIRS + "repair,ATM\nother,RB1\n"), LABELS) == GROUPS
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.csv", "group,feature\n", "lists no groups"),
        ("g.csv", "group,feature\nrepair,ATM\n", "No member"),
        ("g.csv", PAIRS + "repair\n", "line 5: expected a group and a feature"),
        ("g.txt", GMT, r"extension \.gmt"),
        ("g.gmt", GMT + GMT, "line 3: 'repair' is already on line 1"),
        ("g.gmt", PAIRS, "line 1: a GMT line has"),
    ],
)
def test_broken_group_files(name, content, message, write):
    with pytest.raises(InputError, match=message):
        read_groups(write(content, name), LABELS)
