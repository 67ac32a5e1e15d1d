// An excerpt under each search result. Sphinx's own fetches the page, which a file may not do.
// PASSAGES comes from book/excerpts.py.
"use strict";

{
  const LENGTH = 240;
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const stemmer = new Stemmer();
  const words = splitQuery(query.toLowerCase());
  // The part that a word shares with its stem: "penalties" is indexed as "penalti", and "penalty" too.
  const stems = words.filter((word) => !new Set(stopwords).has(word)).map((word) => stemmer.stemWord(word).replace(/(?<=...)i$/, ""));
  const hits = (text) => stems.map((stem) => text.toLowerCase().indexOf(stem)).filter((at) => at >= 0);

  // The passage at the link's anchor, or else the first that has the most of the words.
  const passage = (link) => {
    const [page, anchor] = link.getAttribute("href").split("#");
    const { texts, anchors } = PASSAGES[page];
    return texts[anchors[anchor]] ?? texts.reduce((best, text) => (hits(text).length > hits(best).length ? text : best));
  };

  const excerpt = (text) => {
    const first = Math.min(...hits(text));
    const start = first < LENGTH - 40 || first === Infinity ? 0 : text.lastIndexOf(" ", first - 80) + 1;
    const whole = text.length <= start + LENGTH;
    const cut = text.slice(start, whole ? undefined : text.lastIndexOf(" ", start + LENGTH));
    return `${start ? "… " : ""}${cut}${whole ? "" : " …"}`;
  };

  const results = document.getElementById("search-results");
  new MutationObserver(() => {
    for (const result of results.querySelectorAll("li:not(:has(.context))")) {
      const textContent = excerpt(passage(result.querySelector("a")));
      const context = result.appendChild(Object.assign(document.createElement("p"), { className: "context", textContent }));
      for (const stem of stems) _highlightText(context, stem, "highlighted");
    }
  }).observe(results, { childList: true, subtree: true });
}
