import pg from 'pg'
import { InputError } from '../../common/errors.js'

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify']

/** With a parameter added. pg takes the last of each name. */
function withMode(url: string, mode: string): string {
  // pg's own `no-verify` is psql's `require`.
  const parameters = `uselibpqcompat=true&sslmode=${mode === 'no-verify' ? 'require' : mode}`
  return url.replace(/(#.*)?$/s, `${url.includes('?') ? '&' : '?'}${parameters}`)
}

/** The URLs to try in turn, so that `sslmode` means what it means to psql. pg itself never falls back. */
export function attemptsFor(url: string): string[] {
  const parameters = new URLSearchParams(/\?([^#]*)/.exec(url)?.[1])
  const hasOwnTls = [...parameters.keys()].some((name) => name.startsWith('ssl'))
  const mode = parameters.getAll('sslmode').at(-1) ?? (hasOwnTls ? undefined : process.env.PGSSLMODE || 'allow')
  if (mode === undefined) return [url]
  const refuse = (message: string): never => {
    throw new InputError({ field: '--db', message })
  }
  if (!SSL_MODES.includes(mode)) refuse(`sslmode must be one of ${SSL_MODES.slice(0, -1).join(', ')}`)
  if (mode === 'verify-ca' && !parameters.has('sslrootcert')) refuse('sslmode=verify-ca needs sslrootcert=FILE as well')
  const modes = { prefer: ['prefer', 'disable'], allow: ['disable', 'prefer'] }[mode] ?? [mode]
  return modes.map((each) => withMode(url, each))
}

/** The URL without its password and its parameters, which may hold one. */
export function shownUrl(url: string): string {
  const afterHost = url.replace(/^[a-z]+:\/\/[^/?#]*/i, '')
  // An unescaped / ? or # in a password would otherwise put the rest of it into the host or the path.
  const cutShort = afterHost.includes('@') && !/^[^?#@]*\?[^#]*=[^#]*@/.test(afterHost)
  if (/^[^?#]*[&;](ssl)?password=/i.test(afterHost)) {
    throw new InputError({ field: '--db', message: "the URL's parameters must follow a ? after the database's name" })
  }
  try {
    if (!cutShort) {
      const { user, host, port, database } = new pg.Client({ connectionString: url })
      return `postgres://${user ? `${user}@` : ''}${host.includes(':') ? `[${host}]` : host}:${port}/${database ?? ''}`
    }
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException
    if (code === 'ENOENT') throw new InputError({ field: '--db', message: `the URL names ${path}: no such file` })
  }
  throw new InputError({
    field: '--db',
    message:
      'is not a valid URL. Write postgres://USER:PASSWORD@HOST:PORT/DATABASE, with %2F, %3F, %23 and %25 for ' +
      '/, ?, # and % in the password',
  })
}
