"""The page that `match --report` writes."""

from html.parser import HTMLParser

ODD = '<b>&"'
QUOTED = '"<b>&"""'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts.append(text)


def report(fairset, *flags, code=0):
    fairset("match", "pairs.csv", "--platforms", "platforms.csv", *flags, "--report", "r.html", code=code)
    return Page(fairset.folder / "r.html")


def test_fill_rates_and_quotas_are_shown_with_names_as_text(fairset):
    fairset.write("pairs.csv", "item,platform\n" + "".join(f"{item},{QUOTED}\n" for item in "abcd"))
    fairset.write("items.csv", f"id,team\na,{QUOTED}\nb,{QUOTED}\nc,{QUOTED}\nd,blue\n")
    fairset.write("platforms.csv", f"id,capacity\n{QUOTED},5\nclosed,0\n")
    fairset.write("quotas.csv", "side,owner,attribute,value,max\nplatform,*,team,*,1\n")
    page = report(fairset, "--items", "items.csv", "--quotas", "quotas.csv")
    assert {"Proven best", "2 of 4", "2 of 5, 40%", "1 of 3, 33.3%", "1 of 1, 100%", ODD} <= set(page.texts)
    assert any(f"at most 1 item with team={ODD}" in text.replace("items", "item") for text in page.texts)
    assert "svg" in page.tags and not {"b", "script"} & page.tags


def test_of_many_platforms_only_the_emptiest_are_named(fairset):
    fairset.write("pairs.csv", "item,platform\n" + "".join(f"s{n},p{n}\n" for n in range(500)))
    fairset.write("platforms.csv", "id,capacity\n" + "".join(f"p{n},{n + 1}\n" for n in range(500)))
    texts = report(fairset).texts
    assert "All 500 platforms" in texts and "p499" in texts and "p0" not in texts


def test_a_conflict_is_reported(fairset):
    fairset.write("pairs.csv", "item,platform\na,x\n")
    fairset.write("platforms.csv", "id\nx\n")
    fairset.write("quotas.csv", "side,owner,attribute,value,min\nplatform,x,,,2\n")
    assert "cannot all be met" in "".join(report(fairset, "--quotas", "quotas.csv", code=3).texts)
