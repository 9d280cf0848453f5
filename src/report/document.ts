import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { ENGINE_VERSION } from '../common/package.js'
import type { Page, Subject } from './page/data.js'
import { pack } from './page/packing.js'
import { pageScripts } from './scripts.js'

const STYLES = ['page', 'figures', 'tables', 'media']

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
function fallback({ name, answer }: Subject): string {
  return `<h1>${escaped(name)}</h1>
<p class="headline ${answer.tone}">${escaped(answer.headline)}</p>
<ul class="sentences">${answer.sentences.map((sentence) => `<li>${escaped(sentence)}</li>`).join('')}</ul>
<p class="note">${escaped(answer.basis)}</p>`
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
<title>${escaped(page.subjects.map(({ name }) => name).join(' against '))} · cliquet report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<main id="fallback">
${page.subjects.map(fallback).join('\n')}
<p class="empty">For the charts, open this file in a web browser with JavaScript on.</p>
</main>
<script type="application/json" id="data">${data}</script>
${scripts.map((script) => `<script>${script}</script>`).join('\n')}
</body>
</html>
`
}
