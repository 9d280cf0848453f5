import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { plainText } from '../common/format.js'
import { ENGINE_VERSION } from '../common/package.js'
import type { Page } from './page/data.js'
import { pack } from './page/packing.js'
import { pageScripts } from './scripts.js'

const STYLES = ['page', 'figures', 'tables', 'media', 'paper']

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
}

/** A browser hashes a script after it has made the line ends alike, and a mail program may have changed them. */
function unixLines(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}

/** Nothing may be fetched or sent, and nothing may run or style but the very scripts and sheet in the file. */
function securityPolicy(scripts: readonly string[], style: string): string {
  const allowed = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`
  return [
    "default-src 'none'",
    `script-src ${scripts.map(allowed).join(' ')}`,
    `style-src ${allowed(style)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ')
}

/** What a preview that runs no scripts shows. */
function fallback({ front, subjects }: Page): string {
  const list = (items: readonly string[]): string =>
    `<ul class="sentences">${items.map((item) => `<li>${escaped(item)}</li>`).join('')}</ul>`
  const answers = subjects.map(
    ({ name, answer }) => `<h2>${escaped(name)}</h2>${list([answer.headline, ...answer.sentences])}`,
  )
  return `<h1>${escaped(plainText(front.title))}</h1>
<p class="headline ${front.tone}">${escaped([front.decision, front.headline].join(' ').trim())}</p>
${list(front.figures.map(({ label, value, detail }) => `${label}: ${value}${detail && ` (${detail})`}`))}
${list(front.assumed.map(({ label, value }) => `${label}: ${value}`))}
<p class="note">${escaped([front.yardstick, front.basis].join(' ').trim())}</p>
${answers.join('\n')}`
}

/** One file that needs nothing else. */
export function htmlOf(page: Page): string {
  const scripts = pageScripts().map(unixLines)
  const style = unixLines(
    STYLES.map((name) => readFileSync(new URL(`styles/${name}.css`, import.meta.url), 'utf8')).join(''),
  )
  // With no "<" left in it, no name can end the element or open a comment.
  const data = JSON.stringify({ ...page, subjects: page.subjects.map(pack) }).replaceAll('<', '\\u003c')
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(scripts, style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="cliquet ${ENGINE_VERSION}">
<title>${escaped(plainText(page.front.title))} · cliquet report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<main id="fallback">
${fallback(page)}
<p class="empty">For the charts, open this file in a web browser with JavaScript on.</p>
</main>
<script type="application/json" id="data">${data}</script>
${scripts.map((script) => `<script>${script}</script>`).join('\n')}
</body>
</html>
`
}
