// Sphinx's usual weights, and a bonus for a section or a function whose own name matches.
var Scorer = {
  score: ([page, title, anchor, description, score]) => (anchor ? score + 15 : score),
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: { 0: 15, 1: 5, 2: -5 },
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
};
