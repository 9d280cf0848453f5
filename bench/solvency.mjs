// The cost of `solvency` against that of `value`: node bench/solvency.mjs SCENARIO [OPTIONS OF BOTH]
import { here, timed } from './measure.mjs'

const REPORT_TIME =
  'data:text/javascript,process.on("exit",()=>console.error("cpu",process.cpuUsage().user+process.cpuUsage().system))'

/** Processor time, since other work on the machine distorts the wall's. */
function measure(command) {
  const args = ['--import', REPORT_TIME, here('../dist/src/cli/main.js'), command, ...process.argv.slice(2), '--json']
  const { stdout, stderr } = timed(process.execPath, args)
  const cpu = Math.max(...[...stderr.matchAll(/cpu (\d+)/g)].map(([, microseconds]) => microseconds / 1e6))
  console.log(`${command}: ${cpu.toFixed(2)} s of processor time, on ${JSON.parse(stdout).paths} paths`)
  return cpu
}

const [ofValue, ofSolvency] = ['value', 'solvency'].map(measure)
console.log(`solvency takes ${(ofSolvency / ofValue).toFixed(1)} times as long`)
