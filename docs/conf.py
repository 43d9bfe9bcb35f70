"""The site: sphinx-build -W docs build/site"""

from importlib.metadata import version as installed

project, release = "lpwarm", installed("lpwarm")
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme, html_title, html_show_copyright = "furo", "lpwarm", False
myst_heading_anchors = 3
autodoc_member_order, autodoc_typehints = "bysource", "none"
