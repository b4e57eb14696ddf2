"""A Sphinx extension that indexes each word in bold, so that a search finds its definition first.

The chapters, the lessons and the glossary put a word in bold where they define it. A label such as
"Predict." is bold too, and ends in a full stop.
"""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

DEFINING_PAGES = ("nbs/paper/", "nbs/related/", "nbs/classroom/", "docs/glossary")


class IndexDefinedTerms(SphinxTransform):
    default_priority = 700  # before Sphinx collects the entries of the index, at 850

    def apply(self, **kwargs: Any) -> None:
        if not self.env.docname.startswith(DEFINING_PAGES):
            return
        for bold in list(self.document.findall(nodes.strong)):
            term = bold.astext()
            if not all(word.isalnum() for word in term.replace("-", " ").split()):
                continue
            anchor = nodes.make_id(f"term {term}")
            if anchor in self.document.ids:
                continue
            bold["ids"].append(anchor)
            self.document.ids[anchor] = bold
            entry = addnodes.index(entries=[("single", term, anchor, "main", None)])
            bold.parent.insert(bold.parent.index(bold), entry)


def setup(app: Sphinx) -> None:
    app.add_transform(IndexDefinedTerms)
