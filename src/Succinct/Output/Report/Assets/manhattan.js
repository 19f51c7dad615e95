'use strict';
// The p of each window along a genome, with the loci named. Those that the genome lacks stand in a column beside it.
function drawManhattan() {
  const { name, length, bins, step, dots, loci: places } = data.manhattan, side = places.includes(null) ? 76 : 0;
  const along = plot => position => plot.left + position / length * (plot.right - side - plot.left);
  const highest = Math.max(data.loci[0]?.height ?? 0, step * largest(dots.map(([, level]) => level)));
  const plot = plotOfP('manhattan', '', '−log₁₀ p', highest, run.threshold, {
    height: 280, top: 16, behind: area => recordAxis(data.manhattan, along(area), area.top, area.bottom) });
  const x = along(plot);
  const path = dots.map(([bin, level]) => `M${x((bin + 0.5) * length / bins).toFixed(1)} ${plot.y(level * step).toFixed(1)}h0`).join('');
  const marks = data.loci.map((locus, i) =>
    ({ locus, name: locusName(locus), isAlone: true, x: places[i] === null ? plot.right - side / 2 : x(places[i]), y: plot.y(locus.height) }));
  plot.parts.push(
    svg('path', { d: path, class: 'dots', 'aria-label': `The windows of ${name}` }),
    ...side > 0 ? [label(plot.right - side / 2, plot.bottom + 14, 'elsewhere')] : [],
    ...marks.toReversed().map(({ locus, x: cx, y: cy }) => svg('circle', { cx, cy, r: 4, class: 'hot' },
      svg('title', {}, [`Locus ${locus.row}`, locus.genes, locus.change, `p = ${locus.p}`].filter(Boolean).join('\n')))),
    ...peakLabels(marks, plot.left, plot.right));
  plot.finish();
}

if (keepPanel('manhattan-panel', data.manhattan?.length > 0)) {
  const { name, recordCount, floor, loci: places } = data.manhattan;
  byId('manhattan-title').append(`Along ${name}`);
  byId('manhattan-note').append(`Blue points are this genome's windows with p under ${floor}, and the dashed line is the limit on p. `
    + (places.length > 0 ? 'An orange point is a locus, at the height of its best test in any sample. ' : '')
    + (places.includes(null) ? 'Loci with no passing window in this genome stand at the right. ' : '')
    + (recordCount > 1 ? `Its ${number(recordCount)} records lie side by side. ` : '') + '--reference chooses a sample to plot along.');
  charts.push(drawManhattan);
}
