#!/usr/bin/env node
import { watchOutput } from './failure.js'
import { runCommand } from './program.js'

watchOutput()
await runCommand(process.argv.slice(2))
