"""Each kind of report, in headless Chromium: no error, and nothing wider than a phone's or a desktop's window."""

import html
import json
import re
import shutil
import subprocess

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
WIDTHS = [360, 1280]
LONG = "Donaudampfschifffahrtsgesellschaftskapitänsanwärterprüfungsvorbereitungskurs"
RULES = ["--min", "gender=female:40%", "--max", "school=*:2"]
RANK = ["applicants.csv", "--score", "merit", "--top", 8]
FORM = [
    "workshops/form.csv",
    "--item-column",
    "Email",
    "--choices",
    "*choice",
    "--platforms",
    "workshops/workshops.csv",
]
COURSES = ["courses/choices.csv", "--items", "courses/students.csv", "--platforms", "courses/courses.csv"]
REPORTS = {
    "rank": (0, ["rank", *RANK, *RULES]),
    "queries": (0, ["rank", *RANK, "--query", "school", "--max", "gender=*:60%", "--relax"]),
    "audit": (1, ["audit", "applicants.csv", *RULES]),
    "match": (0, ["match", *COURSES, "--quotas", "courses/quotas.csv", "--weight", "interest"]),
    "form": (0, ["match", *FORM, "--capacity", "Seats", "--min-size", "Minimum", "--quotas", "workshops/quotas.csv"]),
    "long-names": (0, ["match", "long.csv", "--choices", "first", "--capacity", 1]),
    "conflict": (3, ["match", "long.csv", "--choices", "first", "--capacity", 0, "--force", "long.csv"]),
}
# A window cannot be made as narrow as a phone, so each report stands in a frame of that width.
HOST = """<!DOCTYPE html><meta charset="utf-8"><pre id="found"></pre>{frames}<script>
onload = () => {{
  const found = {{}};
  for (const frame of document.querySelectorAll("iframe")) {{
    const page = frame.contentDocument, width = page.documentElement.clientWidth;
    const outside = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1;
    const sticksOut = element => {{
      const picture = element.parentElement.closest("svg"), box = element.getBoundingClientRect();
      if (picture) return element.tagName == "text" && outside(box, picture.getBoundingClientRect());
      return !element.parentElement.closest(".wide") && outside(box, {{left: 0, right: width}});
    }};
    found[frame.name] = {{
      heading: page.querySelector("h1")?.textContent ?? "",
      overflow: page.documentElement.scrollWidth - width,
      outside: [...page.body.querySelectorAll("*")].filter(sticksOut).map(element => element.outerHTML.slice(0, 120)),
    }};
  }}
  document.getElementById("found").textContent = JSON.stringify(found);
}};
</script>"""


@pytest.mark.optimised
@pytest.mark.skipif(not CHROMIUM, reason="Chromium is absent")
def test_reports_load_without_error_or_overflow(fairset, examples):
    shutil.copytree(examples, fairset.folder, dirs_exist_ok=True)
    rows = "".join(f"{LONG}{n},{LONG}{n % 70},{LONG}{n % 3},x,y\n" for n in range(90))
    fairset.write("long.csv", f"{LONG},first,{LONG} group,{LONG} b,{LONG} c\n{rows}")
    for name, (code, command) in REPORTS.items():
        fairset(*command, "--report", f"{name}.html", code=code)
    # The host must notice a page that is too wide, and Chromium one that has an error.
    fairset.write("faulty.html", '<h1>x</h1><div style="width:2000px">x</div><svg><rect width="NaN"/></svg>')
    frames = [
        f'<iframe name="{name} {width}" src="{name}.html" width="{width}"></iframe>'
        for name in [*REPORTS, "faulty"]
        for width in WIDTHS
    ]
    host = fairset.write("host.html", HOST.format(frames="".join(frames)))
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files", "--enable-logging=stderr"]
    flags += ["--disable-background-networking", "--disable-component-update", "--no-first-run", "--no-proxy-server"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={fairset.folder / 'profile'}"]
    done = subprocess.run(
        [CHROMIUM, *flags, "--dump-dom", host.as_uri()], capture_output=True, text=True, timeout=240, check=True
    )

    errors = [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    assert errors and all("faulty.html" in line for line in errors), errors
    found = json.loads(html.unescape(re.search(r'<pre id="found">(.*?)</pre>', done.stdout, re.DOTALL)[1]))
    assert len(found) == len(frames)
    for name, page in found.items():
        assert page["heading"], name
        assert (page["overflow"] > 0 or bool(page["outside"])) == name.startswith("faulty"), (name, page)
