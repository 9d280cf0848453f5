import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { outlook } from '../../src/analysis/outlook.js'
import { causePhrase } from '../../src/common/causes.js'
import { InputError } from '../../src/common/errors.js'
import { formatMoney, formatPercent } from '../../src/common/format.js'
import { fileNameFor } from '../../src/report/output-file.js'
import { unpack } from '../../src/report/page/packing.js'
import { report } from '../../src/report/report.js'
import { audit } from '../../src/review/operations.js'
import { ODD_LABELS, ODD_NAMES, ODD_RUN, runFromFile, storeWith } from './books.js'

const store = storeWith(
  ['mixed', 'cautious', 'crash', 'first-year-default', 'riskless', 'crowd', 'labelled', ODD_RUN],
  { risky: 6 },
)

async function written(run: string, against?: string, by = undefined) {
  const { file, bytes } = await report(run, { db: store.db, against, by, output: store.path('page.html') })
  const html = readFileSync(file, 'utf8')
  expect(bytes).toBe(Buffer.byteLength(html))
  const page = JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(html)?.[1] ?? '')
  return { html, page, subject: unpack(page.subjects[0]) }
}

describe("a run's page", () => {
  test.each([
    ['years', 'balance_sheets', 'year, assets, claims, equity, short_rate, fund_return'],
    ['cohortYears', 'cohort_years', 'year, cohort, claim, credited_rate, guarantee_bound'],
    ['valuations', 'valuations', 'year, party, npv, npv_se, default_put_ratio'],
    ['transfers', 'transfers', 'year, party, cause, amount, amount_at_start'],
    ['experience', 'experience_updates', 'year, deaths, expected_deaths, frailty_mean'],
    ['reserves', 'reserve_updates', 'year, cohort, gap, insurer_share'],
    ['onboardings', 'onboardings', 'year, stocks, equity_paid_in, fair'],
  ])('has the %s that SQL has', async (field, table, columns) => {
    const { subject } = await written('mixed')
    const asText = (rows) => rows.map((row) => JSON.stringify(row, columns.split(', '))).sort()
    const rows = await store.rows(`select ${columns} from ${table} where run = 'mixed'`)
    expect(rows.length).toBeGreaterThan(0)
    expect(asText(subject[field])).toEqual(asText(rows))
  })

  test("answers with the audit's sentences, and names the parties and the cause that SQL finds", async () => {
    const { page, subject } = await written('mixed')
    const { answer } = subject
    const [scope, ...findings] = (await audit('mixed', store)).sentences
    expect(answer.headline).toBe('In one simulated history every claim that fell due from 2025 to 2031 was paid.')
    expect(answer.sentences.slice(0, findings.length)).toEqual(findings)
    expect(answer.basis).toContain(scope)
    const sums = "sum(amount_at_start) as gain from transfers where run = 'mixed'"
    const parties = await store.rows(
      `select party, ${sums} and party <> 'shareholders' group by party order by gain desc`,
    )
    const [cause] = await store.rows(
      `select cause, sum(gain) as gain from (select cause, ${sums} group by party, cause) t
       where gain > 0 group by cause order by 2 desc`,
    )
    for (const [index, { party, gain }] of [parties[0], parties.at(-1)].entries()) {
      expect(page.front.figures[index].value).toBe(`Cohort ${party}`)
      expect(page.front.figures[index].detail.split(', or')[0]).toBe(formatMoney(Math.abs(gain)))
    }
    expect(answer.sentences).toContain(
      `Most changed hands through ${causePhrase(cause.cause)}: ${formatMoney(cause.gain)} on balance.`,
    )
  })

  test('names the years with no fair terms', async () => {
    const [first] = await store.rows("select year from onboardings where run = 'mixed' and not fair order by year")
    expect((await written('mixed')).subject.answer.sentences.at(-1)).toContain(
      `No fair terms were found in ${first.year}`,
    )
  })

  test.each([
    ['crash', 'In this history the insurer defaulted at the end of 2027, after 3 years.'],
    ['first-year-default', 'In this history the insurer defaulted at the end of 2025, its first year.'],
    [
      'cautious',
      'In one simulated history every claim that fell due from 2025 to 2029 was paid. The run is still open.',
    ],
  ])('of %s says how it ended, also where no script runs', async (run, headline) => {
    expect((await written(run)).html).toContain(`<li>${headline}</li>`)
  })

  test('names no winner where nothing moved', async () => {
    const { figures, headline } = (await written('riskless')).page.front
    expect(figures.slice(0, 2).map(({ value }) => value)).toEqual(['None', 'None'])
    expect(headline).toBe('In one simulated history, no party gained or lost.')
  })

  test('gives the head hash and the hash of each input file', async () => {
    const sha256 = createHash('sha256')
      .update(await runFromFile(store, 'filed'))
      .digest('hex')
    const { facts, inputs, scenario } = (await written('filed')).subject.provenance
    expect(Object.fromEntries(facts.map(({ label, value }) => [label, value]))).toMatchObject({
      Seed: '1',
      Paths: '128 for each valuation',
      'Head hash': (await store.db.getRun('filed')).headHash,
    })
    expect(inputs).toEqual([expect.objectContaining({ file: 'points.csv', sha256 })])
    expect(scenario).toContain('name: savers')
  })

  test('keeps names as text, and allows exactly its own scripts', async () => {
    const { html, subject } = await written(ODD_RUN)
    expect(subject.cohorts.map(({ cohort }) => cohort)).toEqual(ODD_NAMES)
    expect(html).not.toMatch(/<script>alert|<img src=x|<b>"odd|<!--/)
    const scripts = [...html.matchAll(/<script>(.*?)<\/script>/gs)].map(([, script]) => script)
    const hashes = scripts.map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`)
    expect(hashes).toHaveLength(3)
    expect(html).toContain(`default-src 'none'; script-src ${hashes.join(' ')};`)
  })

  test('is the same every time', async () => {
    expect((await written('mixed')).html).toBe((await written('mixed')).html)
  })

  test('says where a second run parts from the first', async () => {
    const { subjects, differences } = (await written('mixed', 'cautious')).page
    expect(subjects.map(({ name }) => name)).toEqual(['mixed', 'cautious'])
    expect(differences.sentences[0]).toBe('The histories part in 2027.')
    expect(differences.changes).toContainEqual({ path: 'plan.2027.stocks', a: '10%', b: '0%' })
  })
})

describe('the first page', () => {
  test.each([
    ['mixed', 'Chance of a default', 'defaultProbability'],
    ['crash', 'Chance of a default', 'defaultProbability'],
    ['labelled', 'Chance of an injection', 'injectionProbability'],
  ])("of %s gives the outlook's chance at the start", async (run, label, field) => {
    const { value } = (await outlook(run, { db: store.db, year: 2025, threads: 1 }))[field]
    const figure = (await written(run)).page.front.figures[2]
    expect(figure).toMatchObject({ label, detail: expect.stringContaining('real-world measure') })
    expect(figure.value).toBe(
      value === 0 ? 'None in 128 paths' : formatPercent(value, { decimals: value < 0.01 ? 2 : 1 }),
    )
  })

  test('of a default says first what share of the claims was paid', async () => {
    const [{ share }] = await store.rows("select sum(paid) / sum(claim) as share from defaults where run = 'crash'")
    expect((await written('crash')).page.front.headline).toContain(
      `In this history the insurer defaulted in 2027 and paid ${formatPercent(share, { decimals: 1 })} of its claims.`,
    )
  })

  test("of two runs gives the decision, and each party's change as SQL has it", async () => {
    const { decision, headline, chart } = (await written('mixed', 'cautious')).page.front
    expect(decision).toMatch(/^Stocks cut from 10% to 0% in 2027/)
    expect(headline).toContain('The runs end in different years.')
    const changes = await store.rows(
      `select party, sum(case run when 'cautious' then amount_at_start else -amount_at_start end) as change
       from transfers where run in ('mixed', 'cautious') group by party`,
    )
    expect(chart.gains).toHaveLength(changes.length)
    for (const { party, change } of changes)
      expect(chart.gains.find(({ name }) => name === party).value).toBeCloseTo(change, 8)
  })

  test('has the title and scaled amounts, and keeps labels as text', async () => {
    const { title, headline } = (await written('crowd')).page.front
    expect(title).toBe('Who pays for the guarantees?')
    expect(headline).toMatch(/€[\d.]+ (m|bn)/)
    const { html, page } = await written('labelled', undefined, 'group')
    expect(page.front.title).toBe(ODD_LABELS.title)
    expect(html).not.toMatch(/<img src=x|<b>\$|<i>"old"/)
  })
})

describe('more than 40 cohorts', () => {
  test('are taken together by year of joining, with the sums of SQL', async () => {
    const { subject } = await written('crowd')
    expect(subject.generations.note).toContain('The 45 cohorts are taken together by year of joining')
    const sums = await store.rows(
      `select y.year, joins::text, sum(claim) as claim, sum(npv) as npv
       from cohort_years y join cohorts c using (run, cohort)
       join valuations v on (v.run, v.year, v.party) = (y.run, y.year, y.cohort) where y.run = 'crowd' group by 1, 2`,
    )
    expect(subject.cohortYears).toHaveLength(sums.length)
    for (const { year, joins, claim, npv } of sums) {
      expect(subject.cohortYears.find((row) => row.year === year && row.cohort === joins).claim).toBeCloseTo(claim, 3)
      expect(subject.valuations.find((row) => row.year === year && row.party === joins).npv).toBeCloseTo(npv, 3)
    }
  })

  test('stay apart on request', async () => {
    expect((await written('crowd', undefined, 'cohort')).subject.parties).toHaveLength(46)
  })
})

test("an ensemble's page counts its defaults, and each of its histories has a page too", async () => {
  const [{ count }] = await store.rows("select count(*) from runs where ensemble = 'risky' and status = 'defaulted'")
  expect((await written('risky')).subject.answer.headline).toContain(`defaulted in ${count} of 6 histories`)
  expect((await written('risky/2')).page.kind).toBe('run')
})

describe('bad input', () => {
  test.each([
    ['mixt', undefined, /there is no run "mixt"; nearest: "mixed"/],
    ['mixed', 'mixt', /there is no run "mixt"/],
    ['mixed', 'risky', /"risky" is an ensemble/],
    ['risky', 'mixed', /--against: "mixed" is a single run/],
  ])('%s against %s is refused, and an older page is kept', async (run, against, message) => {
    const output = store.path('kept.html')
    writeFileSync(output, 'older')
    await expect(report(run, { db: store.db, against, output })).rejects.toThrow(message)
    expect(readFileSync(output, 'utf8')).toBe('older')
  })

  test.each([
    ['missing/page.html', 'its folder does not exist'],
    ['folder', 'it is a folder'],
    ['file/page.html', 'a part of that path is a file'],
  ])('the path %s gives one clear line', async (path, reason) => {
    mkdirSync(store.path('folder'), { recursive: true })
    writeFileSync(store.path('file'), '')
    const output = store.path(path)
    await expect(report('crash', { db: store.db, output })).rejects.toEqual(
      new InputError(`cannot write ${output}: ${reason}`),
    )
    expect(readdirSync(store.folder).filter((file) => file.endsWith('.part'))).toEqual([])
  })

  test("a run's name never leads out of the current folder", () => {
    expect(['risky/7', '../../up', '..', 'Söhne 2', ODD_RUN].map(fileNameFor)).toEqual([
      'risky-7',
      'up',
      'run',
      'Söhne-2',
      'title-b-odd-run',
    ])
  })
})
