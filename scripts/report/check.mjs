// Opens reports in headless Chromium, and sorts, searches and copies as a user would.
// Usage: npm ci --prefix scripts/report && node scripts/report/check.mjs PATH/TO/succinct [SCREENSHOT_FOLDER]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const [succinct, screenshots] = process.argv.slice(2);
const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map(folder => join(folder, 'chromium')).find(existsSync);
assert(succinct, 'Give the succinct executable.');
assert(executablePath, 'Install chromium, or set CHROMIUM to a browser.');
const genomes = fileURLToPath(new URL('../../genomes', import.meta.url));
const work = mkdtempSync(join(tmpdir(), 'succinct-report-'));
const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'] });
const context = await browser.newContext({ viewport: { width: 1200, height: 900 }, offline: true, permissions: ['clipboard-read', 'clipboard-write'] });

// The labels that cover another or leave their chart, and the tables that are cut off at the side.
function layoutFaults() {
  const faults =
    [...document.querySelectorAll('.scroll')].filter(table => table.scrollWidth > table.clientWidth).map(table => `cut: ${table.textContent.slice(0, 40)}`);
  const overlap = (one, other) => Math.min(one.right, other.right) - Math.max(one.left, other.left) > 1
    && Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top) > 2;
  for (const chart of document.querySelectorAll('svg')) {
    const edge = chart.getBoundingClientRect();
    const labels = [...chart.querySelectorAll('text')].filter(text => text.textContent).map(text => [text.textContent, text.getBoundingClientRect()]);
    labels.forEach(([text, own], i) => {
      const isOutside = own.left < edge.left - 1 || own.right > edge.right + 1 || own.top < edge.top - 2 || own.bottom > edge.bottom + 2;
      faults.push(...isOutside ? [`clipped: ${text}`] : [],
        ...labels.slice(0, i).filter(([, box]) => overlap(own, box)).map(([other]) => `${text} covers ${other}`));
    });
  }
  return faults;
}

async function withReport(name, command, check) {
  const file = join(work, `${name}.html`), page = await context.newPage(), complaints = [];
  execFileSync(succinct, [...command, '--quiet', '-o', file]);
  assert(statSync(file).size < 5e6);
  page.on('pageerror', error => complaints.push(error.message));
  page.on('console', message => complaints.push(message.text()));
  page.on('request', request => request.isNavigationRequest() || complaints.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  for (const [size, width] of [['narrow', 380], ['wide', 1300]]) {
    await page.setViewportSize({ width, height: 900 });
    await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth
      && [...document.querySelectorAll('svg')].every(chart => chart.clientWidth === chart.parentNode.clientWidth));
    if (screenshots) {
      await page.screenshot({ path: join(screenshots, `${name}-${size}.png`), fullPage: true });
    }
  }
  assert.deepEqual(await page.evaluate(layoutFaults), []);
  await check(page);
  assert.deepEqual(complaints, []);
  console.log(`ok ${name}`);
}

const column = (page, position) => page.locator(`#rows td:nth-child(${position})`).allTextContents();
const clipboard = async page => {
  await page.locator('#status', { hasText: 'Copied' }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
};

const headings = page => page.locator('h2:visible').allTextContents();

try {
  const index = join(work, 'staph.sidx'), genes = ['--annotate', join(genomes, 'resistance-genes.fa')];
  execFileSync(succinct, ['index', join(genomes, 'mrsa'), join(genomes, 'mssa'), '--quiet', '-o', index]);

  await withReport('markers', ['markers', index, ...genes], async page => {
    assert.deepEqual(await headings(page), ['Regions', 'Along COL (mrsa)', 'Presence by sample']);
    assert.deepEqual(await page.locator('.peak').allTextContents(), ['mecA']);
    const [, gene, sample, place] = await page.locator('#rows tr:first-child td').allTextContents();
    await page.getByRole('button', { name: 'Copy r1', exact: true }).click();
    const extracted = execFileSync(succinct, ['extract', index, place, '--document', sample], { encoding: 'utf8' }).split('\n').slice(1).join('');
    assert.deepEqual([gene, extracted.length, await clipboard(page)], ['mecA', 5667, extracted]);
  });

  // Each sample is one gene. The third lacks mecA, against its label, and the annotated genome is not an input.
  const sequenceOf = gene => readFileSync(genes[1], 'utf8').split('>').find(record => record.startsWith(gene)).split('\n').slice(1).join('');
  const [samples, groups, gff] = ['samples.fa', 'groups.tsv', 'cassette.gff'].map(name => join(work, name)), mecA = sequenceOf('mecA');
  writeFileSync(samples, ['mecA', 'mecA', 'blaZ', 'blaZ', 'blaZ', 'blaZ'].map((gene, i) => `>s${i + 1}\n${sequenceOf(gene)}\n`).join(''));
  writeFileSync(groups, 'sample\tmethicillin\ns1\t1\ns2\t1\ns3\t1\ns4\t0\ns5\t0\ns6\t0\n');
  writeFileSync(gff, `##gff-version 3\nc\t.\tCDS\t1\t${mecA.length}\t.\t+\t0\tgene=<b>mecA</b>\n##FASTA\n>c\n${mecA}\n`);
  await withReport('groups', ['significant', samples, '--groups', groups, '--min-chi2', '2', '--min-length', '30', '--annotate', gff], async page => {
    assert.deepEqual((await headings(page)).slice(0, 3), ['Genes', 'Where the patterns gather', 'Along cassette.gff']);
    assert.match(await page.locator('#association').textContent(), /Tests made\d.*too small for chi2.*population structure/);
    assert.equal(await page.locator('#quantiles polyline').count(), 1);
    assert(await page.locator('#effects circle').count() > 0);
    assert.equal(await page.getByRole('button', { name: /^odds_ratio/ }).count(), 1);
    assert.equal(await page.locator('#track-0 .peak').textContent(), '<b>mecA</b>');
    assert.match(await page.locator('#dissenters').textContent(), /Absent from 1 sample of methicillin = 1: s3\./);
  });

  // Four lineages each have another stretch of blaZ, and every third sample has gained mecA.
  const blaZ = sequenceOf('blaZ'), cohort = Array.from({ length: 90 }, (_, i) => ({ name: `s${i}`, hasGene: i % 3 === 0, lineage: i % 4 }));
  writeFileSync(samples, cohort.map(({ name, hasGene, lineage }, i) =>
    `>${name}\n${blaZ.slice(150 * lineage, 150 * lineage + 300 + i)}N${hasGene ? mecA : ''}\n`).join(''));
  writeFileSync(groups, 'sample\t<i>drug</i>\n' + cohort.map(({ name, hasGene }) => `${name}\t${Number(hasGene)}\n`).join(''));
  await withReport('study', ['gwas', samples, '--groups', groups, '--annotate', gff], async page => {
    assert.equal(await page.locator('h1').textContent(), '1 locus goes with <i>drug</i> = 1');
    assert.deepEqual(await headings(page),
      ['Read this first', 'Findings', 'Along cassette.gff', 'QQ plot', 'The study', 'The samples in the order of their tree', 'Loci']);
    assert.match(await page.locator('#caveats').textContent(), /90 samples are few/);
    assert.match(await page.locator('#findings li').textContent(),
      /^<b>mecA<\/b>\. A stretch that the others lack is in 30 of 30 .* and 0 of 60 .* at least \d+ times/);
    assert.deepEqual(await page.locator('#manhattan .peak').allTextContents(), ['<b>mecA</b>']);
    assert.equal(await page.locator('#tree .mark').count(), await page.locator('#tree .hot[fill-opacity="1"]').count());
    assert.equal(await page.locator('b, i').count(), 0);
  });
  await withReport('no-locus', ['gwas', samples, '--groups', groups, '--max-p', '1e-200', '--rows', 'tests'], async page => {
    assert.match(await page.locator('#outcome').textContent(), /^No test passes\. The best is/);
  });

  await withReport('cassette', ['emerging', index], async page => {
    assert.match(await page.locator('#warning').textContent(), /^603 of the 798 patterns .* --min-length 20 /);
    assert.equal((await headings(page))[0], 'Where the patterns gather');
    assert.deepEqual(await page.locator('#dissenters .gene').allTextContents().then(rows => rows.map(row => row.split(' ')[1])), ['+797.']);
    const ascending = (await column(page, 4)).map(Number).sort((a, b) => a - b);
    assert.equal(ascending.length, 798);
    await page.getByRole('button', { name: /^length/ }).click();
    assert.deepEqual((await column(page, 4)).map(Number), ascending);
    await page.getByRole('button', { name: /^length/ }).click();
    assert.deepEqual((await column(page, 4)).map(Number), ascending.toReversed());

    // A primer for mecA, and its reverse complement.
    const primers = ['AAAATCGATGGTAAAGGTTGGC', 'gccaacctttaccatcgatttt'];
    for (const primer of primers) {
      await page.getByRole('searchbox').fill(primer);
      assert.deepEqual(await column(page, 4), ['2838']);
    }
    const [id] = await column(page, 2);
    await page.getByRole('button', { name: 'Copy as FASTA' }).click();
    const [header, sequence] = (await clipboard(page)).split('\n');
    assert.deepEqual([header, sequence.length], [`>${id} length=2838`, 2838]);
    assert(primers.some(primer => sequence.includes(primer.toUpperCase())));
    await page.getByRole('searchbox').fill(id);
    assert.deepEqual(await column(page, 2), [id]);
    await page.getByRole('searchbox').fill('no such thing');
    assert.deepEqual(await column(page, 2), []);
  });

  await withReport('millions', ['frequent', join(genomes, 'mrsa', 'COL.fa.gz'), '--range', '1:', '--patterns', 'all', '--max-length', '11'], async page => {
    assert.match(await page.locator('#table-note').textContent(), /^The best 1,000 of \d,\d{3},\d{3}; [\d,]+ are left out/);
  });

  const markup = '=</script><b>bold</b>', lines = join(work, 'markup.txt');
  writeFileSync(lines, `${markup}\n${markup}\n`);
  await withReport('markup', ['frequent', `<i>name</i>=${lines}`, '--alphabet', 'text', '--range', '2:'], async page => {
    assert.deepEqual(await column(page, 3), [markup]);
    assert.deepEqual(await headings(page), ['Patterns']);
    assert.equal(await page.locator('b, i').count(), 0);
    assert.equal(await page.locator('dt').first().textContent(), '<i>name</i>');
    await page.getByRole('button', { name: 'Copy as TSV' }).click();
    assert((await clipboard(page)).includes(`\t\\x3d${markup.slice(1)}\t`));
  });

  await withReport('empty', ['frequent', lines, '--alphabet', 'text', '--range', '2:', '--min-length', '99'], async page => {
    assert.equal(await page.locator('h1').textContent(), '0 closed patterns');
    assert.deepEqual(await headings(page), []);
  });
} finally {
  await browser.close();
  rmSync(work, { recursive: true });
}
