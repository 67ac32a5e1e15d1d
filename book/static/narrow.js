// On a narrow screen, say what scrolls sideways, and keep each verdict in sight.
"use strict";

for (const table of document.querySelectorAll("article table:has(thead)")) {
  const titles = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
  if (!titles.includes("verdict")) continue;
  table.classList.add("verdicts");
  for (const row of table.tBodies[0].rows) {
    for (const cell of row.cells) {
      cell.dataset.title = titles[cell.cellIndex];
      if (cell.rowSpan === 1) continue;
      // A heading over several rows is repeated, so that each row stands alone.
      const next = row.nextElementSibling;
      const copy = next.insertBefore(cell.cloneNode(true), next.cells[cell.cellIndex]);
      copy.rowSpan -= 1;
      cell.rowSpan = 1;
    }
  }
}

{
  const boxes = document.querySelectorAll(
    "article :is(div.equation, .table-wrapper, p:has(img), .cell_output, .output.text_html, .output pre)");
  const mark = () => {
    const wide = [...boxes].map((box) => box.scrollWidth > box.clientWidth + 2);
    boxes.forEach((box, k) => box.classList.toggle("wide", wide[k]));
  };
  new ResizeObserver(() => requestAnimationFrame(mark)).observe(document.querySelector("article"));
}
