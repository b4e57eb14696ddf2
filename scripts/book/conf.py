"""Sphinx's settings for the book."""

import sys
from pathlib import Path

HERE = Path(__file__).parent
sys.path.append(str(HERE))  # for defined_terms.py

project = "fair_matroid"
author = ""
extensions = [
    "defined_terms",
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sphinx-mathjax-offline",
]

html_title = project
html_theme = "sphinx_book_theme"
html_theme_options = {
    "home_page_in_toc": True,
    "max_navbar_depth": 2,
    "navbar_persistent": [],
    "show_toc_level": 2,
    "use_download_button": False,
}
html_show_copyright = False
html_show_sourcelink = False
html_search_scorer = str(HERE / "scorer.js")
html_static_path = ["style"]
html_css_files = ["book.css"]
html_js_files = ["fit_stills.js"]

# Code gets a copy button, and its output does not. Of a doctest, only the statements are copied.
copybutton_selector = "div.highlight > pre:not(.cell_output *)"
copybutton_prompt_text = r">>> |\.\.\. "
copybutton_prompt_is_regexp = True

# The notebooks store their outputs, and `make test` runs them.
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

default_role = "code"
add_module_names = False
toc_object_entries_show_parents = "hide"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autosummary_generate = False
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
