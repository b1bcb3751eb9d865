"""Sphinx settings. Nothing here needs a network."""

import zlib
from pathlib import Path

from sphinx_gallery.sorting import ExplicitOrder

import nx_list_recolor

project = "nx-list-recolor"
author = "the nx-list-recolor developers"
copyright = f"2026, {author}"
release = nx_list_recolor.__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.intersphinx",
    "sphinx.ext.viewcode",
    "numpydoc",
    "sphinx_gallery.gen_gallery",
]
default_role = "obj"
templates_path = ["_templates"]
exclude_patterns = ["_build", "_templates"]
add_module_names = False
autodoc_typehints = "none"
numpydoc_show_class_members = False

# networkx's own inventory would have to be downloaded. So the names that the gallery
# uses are listed here, as the lines of an inventory, and packed as intersphinx expects.
here = Path(__file__).parent
inventory = here / "_build" / "networkx.inv"
inventory.parent.mkdir(exist_ok=True)
inventory.write_bytes(
    b"# Sphinx inventory version 2\n# Project: NetworkX\n# Version: \n# zlib\n"
    + zlib.compress((here / "_static" / "networkx_inventory.txt").read_bytes())
)
intersphinx_mapping = {
    "networkx": ("https://networkx.org/documentation/stable/reference/", str(inventory))
}

# In the order of reading. Any other example comes last in its section.
examples = [
    "first_recoloring",
    "four_exams",  # the tutorial shows its picture
    "exam_timetable",
    "radio_network",
    "cellular_network",  # its second picture is kept as _static/rollout.png
    "regional_rollout",
    "optical_defragmentation",
    "frozen_clique",
    "winding_cycle",
    "obstruction_and_repair",
    "outage",
    "mixing",
    "short_and_shortest",
    "counterexample",
    "exponential_rerouting",
    "encoding_graph",
    "dynamic_program",
    "rerouting_reduction",
    "threshold_extension",
]
sphinx_gallery_conf = {
    "examples_dirs": "../gallery",
    "gallery_dirs": "auto_examples",
    "backreferences_dir": "generated/examples",
    "doc_module": ("nx_list_recolor",),
    "reference_url": {"nx_list_recolor": None},
    "matplotlib_animations": True,
    "within_subsection_order": ExplicitOrder(
        [f"plot_{x}.py" for x in examples] + ["*"]
    ),
    "remove_config_comments": True,
    "write_computation_times": False,
    "download_all_examples": False,
}

html_theme = "pydata_sphinx_theme"
html_title = project
html_sidebars = {"benchmarks": []}
html_show_sourcelink = False
html_theme_options = {
    "header_links_before_dropdown": 5,
    "navigation_with_keys": False,
    "secondary_sidebar_items": [],  # it would leave no room for a full line of code
}
