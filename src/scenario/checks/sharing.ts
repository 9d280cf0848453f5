// The rules across the keys of profit sharing, dividends and surrenders.
import { ESTATE } from '../../common/parties.js'
import type { Draft, Path } from '../draft.js'
import { asPercent } from '../fields.js'
import type { Review } from '../review.js'
import type { Bonus } from '../sharing-schema.js'

export function checkSharing(review: Review): void {
  checkBlocks(review)
  checkResponse(review)
  if (review.has(['bonus'])) checkBonus(review)
}

/** A key that would do nothing without another is refused, and not ignored. */
function checkBlocks({ draft, has, refuse }: Review): void {
  const need = (block: string, path: Path, isUsed: unknown): void => {
    if (isUsed && !has(block.split('.'))) refuse(path, `needs \`${block}\` in the scenario`)
  }
  const { fund, shareholders, plan = [], history } = draft
  need('bonus', ['accounting'], has(['accounting']))
  need('bonus', ['fund', 'bonusReserve'], fund?.bonusReserve)
  need('bonus', ['shareholders', 'ofBonus'], shareholders?.ofBonus)
  need('accounting', ['fund', 'hiddenReserves'], fund?.hiddenReserves)
  need('accounting', ['solvencyTest'], draft.solvencyTest === 'books')
  need('accounting.interestReserve', ['fund', 'interestReserve'], fund?.interestReserve !== undefined)
  for (const [index, step] of plan.entries()) {
    need('bonus', ['plan', index, 'bonus'], step?.bonus)
    need('bonus', ['plan', index, 'shareholders', 'ofBonus'], step?.shareholders?.ofBonus)
  }
  const years = (typeof history === 'object' && history.years) || []
  for (const [key, block] of Object.entries({ declared: 'bonus', bookReturn: 'accounting' })) {
    const index = years.findIndex((row) => row?.[key] !== undefined)
    need(block, ['history', 'years', index, key], index >= 0)
  }
}

function checkResponse({ draft, cohorts, refuse, warn, sound }: Review): void {
  const points = draft.surrenders?.response
  if (points === undefined) return
  for (const [index, point] of points.entries()) {
    const [gap, before] = [point?.gap, points[index - 1]?.gap]
    if (gap === undefined || before === undefined || gap > before) continue
    const message = `the gaps must rise, but ${asPercent(gap)} follows ${asPercent(before)}`
    refuse(['surrenders', 'response', index, 'gap'], message)
  }
  if (sound(['cohorts']) && !cohorts.some(({ entry }) => entry.product === 'cliquet')) {
    warn(['surrenders'], 'is not used: only cliquets are surrendered, and there is none')
  }
}

function checkBonus(review: Review): void {
  const { draft, cohorts, has, refuse, sound } = review
  if (sound(['cohorts']) && !cohorts.some(({ entry }) => entry.product === 'cliquet')) {
    refuse(['bonus'], 'needs a cliquet, since no other product takes part in bonuses')
  }
  for (const { name, entry, path } of cohorts) {
    if (entry.product === 'terminal-bonus') {
      const instead = 'an asset share is another way of sharing the same profits; write a cliquet, with `bonus.exit`'
      refuse([...path, 'product'], `cannot be terminal-bonus with \`bonus\`: ${instead}`)
    }
    if (name.trim().toLowerCase() === ESTATE)
      refuse([...path, 'name'], `with \`bonus\`, "${name}" is kept for the estate`)
  }
  checkCorridor(draft.bonus?.corridor, ['bonus'], review)
  const plan = [...(draft.plan ?? []).entries()]
  for (const [index, step] of plan) checkCorridor(step?.bonus?.corridor, ['plan', index, 'bonus'], review)
  if (!draft.bonus?.mutual) return
  const owned = [
    ...(draft.fund?.equity ? [['fund', 'equity']] : []),
    ...[
      ['shareholders'],
      ...plan.flatMap(([index]) => ['shareholders', 'equity'].map((key) => ['plan', index, key])),
    ].filter(has),
  ]
  for (const path of owned)
    refuse(path, 'a mutual has no shareholders and no equity; its capital is `fund.bonusReserve`')
}

function checkCorridor(corridor: Draft<Bonus['corridor']> | undefined, path: Path, { refuse }: Review): void {
  const { min = 0, max = 1 } = typeof corridor === 'object' ? corridor : {}
  if (min > max) {
    refuse([...path, 'corridor'], `the bounds cross: min (${asPercent(min)}) is above max (${asPercent(max)})`)
  }
}
