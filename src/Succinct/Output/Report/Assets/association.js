'use strict';
// The panels of `significant`. This runs before the table is made, to which it adds the odds ratio.
function showAssociation(study) {
  const [first, second] = run.databases.map(database => database.name);
  const named = name => /\p{L}/u.test(name) ? name : `'${name}'`;
  const facts = [
    ['Test', study.test],
    ['Tests made', number(study.tests)],
    ['Threshold', study.limit + (study.alpha === null ? ', uncorrected' : `: ${study.alpha} over the number of tests`)],
    ...study.inflation === null ? [] : [['Inflation (λ)', study.inflation.toFixed(2)]],
    ...(study.enriched ?? []).map((count, i) => [`Enriched in ${named(run.databases[i].name)}`, counted(count, 'pattern')]),
  ];
  const panel = (id, title, note) => html('section', {}, html('h2', {}, title), html('p', { class: 'note' }, note), html('div', { id }));
  const hasEffects = study.effects?.length > 0;
  const panels = html('div', { class: 'pair' },
    ...study.tests > 0 ? [panel('quantiles', 'QQ plot', `All ${counted(study.tests, 'test')}, which are the closed patterns in two documents or more and not in all. `
      + 'By chance they would follow the grey line. Leaving it early points to population structure. The dashed line is the threshold.')] : [],
    ...hasEffects ? [panel('effects', 'Effect and direction', `The best ${counted(study.effects.length, 'pattern')}. An odds ratio above 1 (orange) means enriched in ${named(first)}, `
      + `and below 1 (blue) in ${named(second)}. Ratios of 0 and infinity are drawn at the edges.`)] : []);
  document.querySelector('header').after(
    html('section', { id: 'association' }, html('h2', {}, 'What p is worth'),
      html('dl', { style: 'display: flex; flex-wrap: wrap; gap: 6px 28px; margin: 6px 0' }, ...factList(facts)),
      html('ul', { style: 'margin: 0; padding-left: 18px' }, ...study.caveats.map(caveat => html('li', {}, caveat)))),
    panels);

  function drawEffects() {
    const logarithms = study.effects.map(effect => Math.log10(Number(effect.oddsRatio.replace('inf', 'Infinity'))));
    const decades = Math.max(1, Math.ceil(largest(logarithms.filter(Number.isFinite).map(Math.abs)))), edge = 1.25 * decades;
    const highest = largest(study.effects.map(effect => effect.minusLog10P));
    const plot = plotOfP('effects', `Odds ratio, ${named(first)} against ${named(second)}`, '−log₁₀ p', highest, study.threshold);
    const x = logarithm => plot.x((Math.max(-edge, Math.min(edge, logarithm)) + edge) / (2 * edge));
    [-edge, ...ticks(decades, 2).flatMap(tick => tick === 0 ? [0] : [-tick, tick]), edge].forEach(tick =>
      plot.parts.push(label(x(tick), plot.bottom + 16, tick === edge ? '∞' : tick === -edge ? '0' : Number(`1e${tick}`))));
    plot.parts.push(svg('line', { x1: x(0), x2: x(0), y1: plot.top, y2: plot.bottom, stroke: 'var(--faint)' }));
    study.effects.forEach((effect, i) => Number.isNaN(logarithms[i]) || plot.parts.push(svg(
      'circle', { cx: x(logarithms[i]), cy: plot.y(effect.minusLog10P), r: 3, opacity: 0.6, class: logarithms[i] > 0 ? 'hot' : 'mark' },
      svg('title', {}, `p${data.patterns[i].row}: odds ratio ${effect.oddsRatio}`))));
    plot.finish();
  }

  if (hasEffects && !run.scores.includes('odds_ratio')) {
    run.scores.push('odds_ratio');
    data.patterns.forEach((pattern, i) => pattern.scores.push(study.effects[i].oddsRatio));
  }

  charts.push(...study.tests > 0 ? [() => drawQuantiles(study.quantiles, study.threshold)] : [], ...hasEffects ? [drawEffects] : []);
}

if (data.association) {
  showAssociation(data.association);
}
