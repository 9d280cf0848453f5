// The question of examples/germany.yaml, answered from a run's audit.
import { formatAmount, formatPercent, listOf, yearSpan } from '../dist/src/common/format.js'
import { range, sumBy } from '../dist/src/common/numbers.js'

const HIGH = { guarantee: '4%', first: 1994, last: 2000 }
const LOW = { guarantee: '0.25%', first: 2022, last: 2024 }

const namesOf = ({ first, last }) => range(first, last).map(String)

/** What the payers paid the receivers on balance. */
function paid(flows, payers, receivers) {
  const between = (from, to) =>
    sumBy(flows, ({ payer, receiver, amount }) => (from.includes(payer) && to.includes(receiver) ? amount : 0))
  return between(payers, receivers) - between(receivers, payers)
}

function outcomeOf({ parties, flows }, group) {
  const names = namesOf(group)
  const own = parties.filter(({ party }) => names.includes(party))
  const [gain, paidIn] = [sumBy(own, ({ total }) => total.value), sumBy(own, (party) => party.paidIn)]
  const from = (isPayer) => paid(flows, parties.map(({ party }) => party).filter(isPayer), names)
  const sources = {
    'earlier cohorts': from((party) => Number(party) < group.first),
    'later cohorts': from((party) => Number(party) > group.last),
    'the estate': from((party) => party === 'estate'),
    'the shareholders': from((party) => party === 'shareholders'),
  }
  return { gain, paidIn, sources }
}

/** Amounts are in the money of 1990. `collective` is the share of the net flows in which the shareholders have no part. */
export function germanyFigures(audit) {
  const { flows } = audit
  const all = sumBy(flows, ({ amount }) => amount)
  const withShareholders = sumBy(flows, ({ payer, receiver, amount }) =>
    [payer, receiver].includes('shareholders') ? amount : 0,
  )
  return {
    high: outcomeOf(audit, HIGH),
    low: outcomeOf(audit, LOW),
    lowPaidHigh: paid(flows, namesOf(LOW), namesOf(HIGH)),
    collective: 1 - withShareholders / all,
  }
}

export function germanyAnswer(audit) {
  const { high, low, lowPaidHigh } = germanyFigures(audit)
  const signed = (amount) => formatAmount(amount, { decimals: 0, signed: true })
  const size = (amount) => formatAmount(Math.abs(amount), { decimals: 0 })
  const fared = ({ guarantee, first, last }, { gain, paidIn, sources }) =>
    `Those who joined at ${guarantee} (${yearSpan(first, last)}) ${gain > 0 ? 'gained' : 'lost'} ${size(gain)}, or ` +
    `${formatPercent(Math.abs(gain) / paidIn, { decimals: 1 })} of what they paid in: ` +
    `${listOf(Object.entries(sources).map(([source, amount]) => `${signed(amount)} against ${source}`))}.`
  const part =
    lowPaidHigh > 0 && high.gain > 0
      ? `, which is ${formatPercent(lowPaidHigh / high.gain, { decimals: 1 })} of their gain`
      : ''
  const [payer, receiver] = lowPaidHigh > 0 ? [LOW, HIGH] : [HIGH, LOW]
  return [
    fared(HIGH, high),
    fared(LOW, low),
    `On balance those at ${payer.guarantee} paid ${size(lowPaidHigh)} to those at ${receiver.guarantee}${part}.`,
    'The fund is made up, and its markets from 2025 on are one simulated history.',
  ]
}
