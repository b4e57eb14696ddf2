// The order of search results. The library's notebooks are most of the book, and few readers want them.
var Scorer = {
  score: ([page, , , , score]) => {
    const BELOW_ALL_OTHERS = -1000; // no match scores more than 100
    const FIRST_AMONG_EQUALS = 0.5; // scores are whole numbers
    if (page.startsWith("nbs/library/")) return score + BELOW_ALL_OTHERS;
    if (page === "docs/glossary") return score + FIRST_AMONG_EQUALS;
    return score;
  },

  // This object replaces Sphinx's own, so it must repeat Sphinx's weights.
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
};
