'use strict';
// Charts are drawn at the width that they get, so that their text keeps its size on any screen.
const LETTER_WIDTH = 7;
const compact = value => value < 1e4 ? number(value) : value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const label = (x, y, text, anchor = 'middle', more = {}) => svg('text', { x, y, 'text-anchor': anchor, ...more }, text);
const box = (x, y, width, height, more, tip) => svg('rect', { x, y, width, height, ...more }, ...tip ? [svg('title', {}, tip)] : []);
const binName = (edges, bin) => edges[bin + 1] - edges[bin] === 1 ? number(edges[bin]) : `${number(edges[bin])} to ${number(edges[bin + 1] - 1)}`;
const shade = share => `hsl(208 72% ${82 - 60 * share}%)`;
const largest = values => values.reduce((most, value) => Math.max(most, value), 0);

function draw(id, width, height, description, parts) {
  byId(id).replaceChildren(filled(svg('svg'), { width, height, role: 'img', 'aria-label': description }, parts));
}

// Round values from zero up to a limit, at most so many steps apart.
function ticks(limit, steps) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, limit / steps)));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(size => size * steps >= limit);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => i * step);
}

// A plot area with a title on each axis.
function frame(id, across, up) {
  const width = byId(id).clientWidth, height = 240;
  const area = { left: 58, right: width - 14, top: 8, bottom: height - 40 };
  const middle = (area.top + area.bottom) / 2;
  const parts = [
    label((area.left + area.right) / 2, height - 4, clipped(across, (area.right - area.left) / LETTER_WIDTH), 'middle', { class: 'name' }),
    label(12, middle, clipped(up, 32), 'middle', { class: 'name', transform: `rotate(-90 12 ${middle})` }),
  ];
  return { ...area, parts, finish: () => draw(id, width, height, `${up} against ${across}`, parts) };
}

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
  const titles = [`Documents of ${run.databases[0].name}`, byLength ? `Length in ${unit}s` : `Documents of ${others}`];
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

function drawTracks() {
  const ROW = 80, BAR = 56;
  const width = byId('tracks').clientWidth, height = data.tracks.length * ROW + 16;
  const longest = largest(data.tracks.map(track => track.length));
  const x = position => position / longest * width;
  const binEnd = (track, bin) => Math.min(track.length, (bin.index + 1) * track.binLength);
  const depth = (track, bin) => bin.letters / (binEnd(track, bin) - bin.index * track.binLength);
  const deepest = largest(data.tracks.flatMap(track => track.bins.map(bin => depth(track, bin))));
  const parts = [];
  data.tracks.forEach((track, i) => {
    const bottom = (i + 1) * ROW - 6;
    const name = `${track.sample.name} (${track.sample.database})` + (track.records > 1 ? `, ${number(track.records)} records end to end` : '');
    parts.push(label(0, bottom - BAR - 5, clipped(name, width / LETTER_WIDTH), 'start', { class: 'name' }), box(0, bottom - BAR, x(track.length), BAR, { class: 'ground' }));
    const peak = track.bins.reduce((best, bin) => bin.letters > best.letters ? bin : best);
    const peakStart = peak.index * track.binLength, isOnLeft = x(peakStart) < width / 2;
    for (const bin of track.bins) {
      const start = bin.index * track.binLength, size = binEnd(track, bin) - start, bar = Math.max(1, BAR * depth(track, bin) / deepest);
      const tip = `${counted(size, unit)} from ${bin.place.record}:${number(bin.place.start)}\nMean depth ${depth(track, bin).toPrecision(3)}`;
      parts.push(box(x(start), bottom - bar, Math.max(1.5, x(size)), bar, { class: bin === peak ? 'hot' : 'mark', 'shape-rendering': 'crispEdges' }, tip));
    }
    const peakName = `peak at ${compact(peakStart)} to ${compact(binEnd(track, peak))}`;
    parts.push(label(isOnLeft ? x(binEnd(track, peak)) + 6 : x(peakStart) - 6, bottom - BAR + 12, peakName, isOnLeft ? 'start' : 'end', { class: 'hot' }));
  });
  ticks(longest, Math.floor(width / 80)).filter(tick => x(tick) < width - 20)
    .forEach(tick => parts.push(label(x(tick), height - 6, compact(tick), tick === 0 ? 'start' : 'middle')));
  const unlocated = data.patterns.length - data.located;
  byId('tracks-title').textContent = run.alphabet === 'Dna' ? 'Along the genome' : 'Along the sequence';
  byId('tracks-note').textContent = (data.located === 0 ? '' : `Where the best ${counted(data.located, 'pattern')} lie, in the ${counted(data.tracks.length, 'sample')} `
    + `with most of them. The tallest bar is a mean depth of ${Number(deepest.toPrecision(2))} per ${unit}. `)
    + (unlocated > 0 ? `Left out here and in the heat map for occurring too often: ${counted(unlocated, 'pattern')}.` : '');
  draw('tracks', width, height, 'Depth of the best patterns along each sample', parts);
}

function drawPresence() {
  const LEFT = 64, ROW = 11, TOP = 24;
  const samples = data.samples, width = byId('presence').clientWidth;
  const cell = (width - LEFT) / samples.length, gap = cell >= 6 ? 1 : 0;
  const x = column => LEFT + column * cell, bottom = TOP + data.presence.length * ROW;
  const nameWidth = Math.min(24, largest(samples.map(sample => sample.name.length))) * LETTER_WIDTH;
  const isLevel = nameWidth < cell, isNamed = cell >= 11;
  const parts = [];
  // Calls back for each stretch of equal values, which keeps a wide map to few shapes.
  const stretches = (values, take) => {
    for (let first = 0, end = 1; first < values.length; end++) {
      if (values[end] !== values[first]) {
        take(first, end);
        first = end;
      }
    }
  };
  data.presence.forEach(({ row, cells }, i) => {
    parts.push(label(LEFT - 5, TOP + (i + 1) * ROW - 2, `p${row}`, 'end', { class: 'small' }));
    stretches([...cells].map((value, column) => gap ? column : value), (first, end) => {
      const names = end - first === 1 ? samples[first].name : `${number(end - first)} samples from ${samples[first].name} to ${samples[end - 1].name}`;
      const [kind, times] = [['ground', 'absent from'], ['mark', 'once in'], ['hot', 'more than once in']][cells[first]];
      parts.push(box(x(first), TOP + i * ROW, (end - first) * cell - gap, ROW - 1, { class: kind }, `p${row} is ${times} ${names}`));
    });
  });
  stretches(samples.map(sample => sample.database), (first, end) => {
    const room = Math.floor((end - first) * cell / LETTER_WIDTH);
    parts.push(box(x(first), TOP - 6, Math.max(1, (end - first) * cell - 3), 3, { fill: 'currentColor' }, samples[first].database));
    parts.push(label(x(first), TOP - 11, room > 2 ? clipped(samples[first].database, room) : '', 'start', { class: 'name' }));
  });
  (isNamed ? samples : []).forEach((sample, column) => parts.push(isLevel
    ? label(x(column + 0.5), bottom + 14, clipped(sample.name, 24))
    : label(0, 0, clipped(sample.name, 24), 'end', { transform: `translate(${x(column + 0.5) + 4} ${bottom + 4}) rotate(-90)` })));
  byId('presence-note').textContent = `The best ${counted(data.presence.length, 'pattern')}: blue is once, orange more than once, grey absent.`
    + (samples.length < run.documents ? ` Shows ${number(samples.length)} of the ${number(run.documents)} samples, evenly spaced; --format rtab has them all.` : '');
  draw('presence', width, bottom + (!isNamed ? 0 : isLevel ? 20 : nameWidth + 12), 'Presence of the best patterns in each sample', parts);
}

if (data.count > 0) {
  let drawnWidth;
  const drawAll = () => {
    if (drawnWidth !== byId('results').clientWidth) {
      drawnWidth = byId('results').clientWidth;
      [drawTracks, drawDensity, drawLengths, drawPresence].forEach(chart => chart());
    }
  };
  drawAll();
  new ResizeObserver(() => requestAnimationFrame(drawAll)).observe(byId('results'));
}
