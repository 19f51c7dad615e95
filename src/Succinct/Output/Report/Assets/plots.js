'use strict';
// Charts are drawn at the width that they get, so that their text keeps its size on any screen.
const MOST_PEAKS = 10;
const charts = [];
const compact = value => value < 1e4 ? number(value) : value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
const label = (x, y, text, anchor = 'middle', more = {}) => svg('text', { x, y, 'text-anchor': anchor, ...more }, text);
const box = (x, y, width, height, more, tip) => svg('rect', { x, y, width, height, ...more }, ...tip ? [svg('title', {}, tip)] : []);
const largest = values => values.reduce((most, value) => Math.max(most, value), 0);

const ruler = document.createElement('canvas').getContext('2d');
function widthOf(text, font = '12px') {
  ruler.font = `${font} system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

// A text, or as much of it as fits in a width. Under four letters would say nothing.
function fitted(text, width, font = '12px', cut = most => clipped(text, most + 1)) {
  let shown = text;
  for (let most = Math.min(text.length - 1, Math.floor(width / 3)); shown && widthOf(shown, font) > width; most--) {
    shown = most < 4 ? '' : cut(most);
  }
  return shown;
}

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
function frame(id, across, up, height = 240, top = 8) {
  const width = byId(id).clientWidth;
  const area = { left: 58, right: width - 14, top, bottom: height - 40 };
  const middle = (area.top + area.bottom) / 2;
  const parts = [
    label((area.left + area.right) / 2, height - 4, fitted(across, area.right - area.left), 'middle', { class: 'name' }),
    label(12, middle, fitted(up, 2 * middle - 4), 'middle', { class: 'name', transform: `rotate(-90 12 ${middle})` }),
  ];
  return { ...area, parts, finish: () => draw(id, width, height, `${up} against ${across}`, parts) };
}

// Records lie side by side, so the axis counts within each record and never along the whole.
function recordAxis(track, x, top, bottom) {
  return track.records.flatMap((record, i) => {
    const left = x(record.from), width = x(record.to) - left;
    const positions = width < 300 ? [] : ticks(record.to - record.from, Math.floor(width / 90)).slice(1).filter(tick => x(record.from + tick) < left + width - 28);
    const name = fitted(record.name, width - 6, '10px', most => '…' + record.name.slice(-most));
    return [
      box(left, top, width, bottom - top, i % 2 === 0 ? { class: 'ground' } : { fill: 'white' }, `${record.name}, ${counted(record.to - record.from, unit)}`),
      ...positions.map(tick => label(x(record.from + tick), bottom + 14, number(tick))),
      label(left + width / 2, bottom + (positions.length > 0 ? 30 : 14), name, 'middle', { class: 'small' }),
    ];
  });
}

// Names over the best points, which come first. A name goes wherever it covers no other name or named point, or else is left out.
function peakLabels(points, left, right) {
  const placed = [];
  const overlaps = (one, other) => Math.abs(one.x - other.x) < one.half + other.half && Math.abs(one.y - other.y) < 17;
  for (const point of points.filter(({ name }) => name)) {
    const name = fitted(point.name, Math.min(300, (right - left) / 2), '600 12px'), half = widthOf(name, '600 12px') / 2 + 4;
    const spots = [[0, -8], [half + 4, 4], [-half - 4, 4], [half + 4, 21], [-half - 4, 21]]
      .map(([across, down], i) => ({ name, half, x: i === 0 ? Math.max(left + half, Math.min(right - half, point.x)) : point.x + across, y: point.y + down }))
      .filter(spot => spot.x - half >= left - 1 && spot.x + half <= right + 1 && spot.y <= Math.max(point.y + 4, largest(points.map(({ y }) => y))));
    const spot = spots.find(free => !placed.some(other => overlaps(free, other) || overlaps(free, { x: other.point.x, y: other.point.y + 4, half: 2 })));
    if (spot && placed.length < MOST_PEAKS && !placed.some(other => other.name === name || (!point.isAlone && Math.abs(other.point.x - point.x) < 12))) {
      placed.push({ ...spot, point });
    }
  }
  return placed.map(peak => label(peak.x, peak.y, peak.name, 'middle', { class: 'peak' }));
}

// A plot with -log10 p upwards, and the threshold across it. What is drawn behind the rules comes from a function of the plot.
function plotOfP(id, across, up, highest, threshold, { height, top, behind = () => [] } = {}) {
  const plot = frame(id, across, up, height, top), most = 1.05 * Math.max(1, highest, threshold);
  const y = value => plot.bottom - value / most * (plot.bottom - plot.top);
  const level = (value, more) => svg('line', { x1: plot.left, x2: plot.right, y1: y(value), y2: y(value), ...more });
  plot.parts.push(...behind(plot));
  ticks(most, 5).forEach(tick => plot.parts.push(level(tick, { class: 'rule' }), label(plot.left - 6, y(tick) + 4, compact(tick), 'end')));
  plot.parts.push(level(threshold, { stroke: 'currentColor', 'stroke-dasharray': '5 4' }));
  return { ...plot, y, x: share => plot.left + share * (plot.right - plot.left) };
}

function drawQuantiles(quantiles, threshold) {
  const [widest, highest] = quantiles.at(-1), right = 1.03 * Math.max(1, widest);
  const plot = plotOfP('quantiles', 'Expected −log₁₀ p', 'Observed −log₁₀ p', Math.max(highest, right), threshold);
  const points = quantiles.map(([expected, observed]) => [plot.x(expected / right), plot.y(observed)]);
  ticks(right, 8).forEach(tick => plot.parts.push(label(plot.x(tick / right), plot.bottom + 16, tick)));
  plot.parts.push(
    svg('line', { x1: plot.left, y1: plot.bottom, x2: plot.right, y2: plot.y(right), stroke: 'var(--faint)' }),
    svg('polyline', { points: points.join(' '), fill: 'none', stroke: 'var(--mark)' }),
    ...points.map(([cx, cy]) => svg('circle', { cx, cy, r: 2, class: 'mark' })));
  plot.finish();
}

// Calls back for each stretch of equal values, which keeps a wide map to few shapes.
function stretches(values, take) {
  for (let first = 0, end = 1; first < values.length; end++) {
    if (values[end] !== values[first]) {
      take(first, end);
      first = end;
    }
  }
}
