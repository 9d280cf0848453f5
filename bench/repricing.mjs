// Counts how often the paths are said not to reprice the curve, in sound and in extreme markets.  node bench/repricing.mjs [SEEDS]
import { value } from '../dist/src/index.js'

const SEEDS = Number(process.argv[2] ?? 200)
const hullWhite = (speed, volatility) => ({ model: 'hull-white', curve: { 1: 0.03, 100: 0.03 }, speed, volatility })
const MARKETS = [
  [{ model: 'vasicek', initial: 0.03, mean: 0.0448, speed: 0.246, volatility: 0.0189, riskPrice: -0.272 }, 25],
  [{ model: 'cir', initial: 0.02, mean: 0.04, speed: 0.1, volatility: 0.12 }, 40],
  [hullWhite(0.06, 0.008), 40],
  [hullWhite(0.03, 0.01), 60],
  [hullWhite(0.1, 0.1), 30],
]

for (const [rates, term] of MARKETS) {
  const cohorts = [{ term, premium: 1, guarantee: 0, participation: 0 }]
  const counts = []
  for (const paths of [256, 2048]) {
    let warned = 0
    const onWarning = ({ message }) => {
      warned += Number(message.includes('cannot be trusted'))
    }
    for (let seed = 1; seed <= SEEDS; seed++)
      await value({ seed, market: { rates, stocks: { volatility: 0 } }, cohorts }, { paths, threads: 1, onWarning })
    counts.push(`${warned} of ${SEEDS} seeds on ${paths} paths`)
  }
  console.log(
    `${rates.model}, speed ${rates.speed}, volatility ${rates.volatility}, ${term} years: ${counts.join(', ')}`,
  )
}
