#!/usr/bin/env node
import { watchOutput, watchStrayErrors } from './failure.js'
import { runCommand } from './program.js'

watchOutput()
watchStrayErrors()
await runCommand(process.argv.slice(2))
