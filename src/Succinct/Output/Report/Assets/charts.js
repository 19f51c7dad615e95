'use strict';
// How the patterns are spread over frequencies and lengths.
const binName = (edges, bin) => edges[bin + 1] - edges[bin] === 1 ? number(edges[bin]) : `${number(edges[bin])} to ${number(edges[bin + 1] - 1)}`;
const shade = share => `hsl(208 72% ${82 - 60 * share}%)`;

// The bins from the first to the last that get a label: evenly spaced, and at most so many.
function labelledBins(first, last, most) {
  const every = Math.ceil((last - first + 1) / most);
  return Array.from({ length: Math.floor((last - first) / every) + 1 }, (_, i) => first + i * every);
}

function usedLengthBins() {
  return [data.lengths.counts.findIndex(count => count > 0), data.lengths.counts.findLastIndex(count => count > 0)];
}

function drawDensity() {
  const { across, up, counts } = data.density;
  const byLength = run.databaseCount === 1;
  const others = run.databaseCount === 2 ? run.databases[1].name : 'the other databases';
  const titles = [`Frequency in ${run.databases[0].name}`, byLength ? `Length in ${unit}s` : `Frequency in ${others}`];
  const plot = frame('density', ...titles);
  const [lowest, highest] = byLength ? usedLengthBins() : [0, up.length - 2];
  const width = (plot.right - plot.left) / (across.length - 1), height = (plot.bottom - plot.top) / (highest - lowest + 1);
  const x = bin => plot.left + bin * width, y = bin => plot.bottom - (bin - lowest + 1) * height;
  const most = largest(counts);
  plot.parts.push(box(plot.left, plot.top, plot.right - plot.left, plot.bottom - plot.top, { class: 'ground' }));
  counts.forEach((count, cell) => {
    const column = cell % across.length, row = Math.floor(cell / across.length);
    if (count > 0) {
      const share = Math.log(count + 1) / Math.log(most + 1);
      const tip = `${counted(count, 'pattern')}\n${titles[0]}: ${binName(across, column)}\n${titles[1]}: ${binName(up, row)}`;
      plot.parts.push(box(x(column), y(row), width, height, { fill: shade(share), 'shape-rendering': 'crispEdges' }, tip));
      if (width > 40 && height > 16) {
        plot.parts.push(label(x(column + 0.5), y(row - 0.5) + 4, compact(count), 'middle', { style: `fill: ${share > 0.5 ? 'white' : 'black'}` }));
      }
    }
  });
  labelledBins(0, across.length - 2, 9).forEach(bin => plot.parts.push(label(x(bin + 0.5), plot.bottom + 16, compact(across[bin]))));
  labelledBins(lowest, highest, 9).forEach(bin => plot.parts.push(label(plot.left - 6, y(bin - 0.5) + 4, compact(up[bin]), 'end')));
  byId('density-note').textContent = `All ${counted(data.count, 'pattern')}. Darker is more, on a logarithmic scale up to ${number(most)}.`;
  plot.finish();
}

function drawLengths() {
  const { edges, counts } = data.lengths;
  const plot = frame('lengths', `Length in ${unit}s (logarithmic)`, 'Patterns (logarithmic)');
  const [first, last] = usedLengthBins();
  const width = (plot.right - plot.left) / (last - first + 1);
  // The axis starts below 1, so that a lone pattern has a bar.
  const scale = count => Math.log(2 * count) / Math.log(2 * Math.max(10, largest(counts)));
  const y = count => plot.bottom - scale(count) * (plot.bottom - plot.top);
  for (let count = 1; scale(count) <= 1; count *= 10) {
    plot.parts.push(svg('line', { x1: plot.left, x2: plot.right, y1: y(count), y2: y(count), class: 'rule' }), label(plot.left - 6, y(count) + 4, compact(count), 'end'));
  }
  counts.forEach((count, bin) => {
    if (count > 0) {
      const tip = `${counted(count, 'pattern')} of length ${binName(edges, bin)}`;
      plot.parts.push(box(plot.left + (bin - first) * width, y(count), Math.max(1, width - 1), plot.bottom - y(count), { class: 'mark' }, tip));
    }
  });
  labelledBins(first, last, Math.floor((plot.right - plot.left) / 50))
    .forEach(bin => plot.parts.push(label(plot.left + (bin - first + 0.5) * width, plot.bottom + 16, compact(edges[bin]))));
  byId('lengths-note').textContent = `All ${counted(data.count, 'pattern')}, from ${number(data.shortest)} to ${counted(data.longest, unit)}.`;
  plot.finish();
}

// A chart with a single cell or bar would say no more than the heading does.
const isVaried = counts => counts.filter(count => count > 0).length > 1;
charts.push(
  ...keepPanel('density-panel', isVaried(data.density.counts)) ? [drawDensity] : [],
  ...keepPanel('lengths-panel', isVaried(data.lengths.counts)) ? [drawLengths] : []);
