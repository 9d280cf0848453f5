/** However its slashes were mistyped, or tidied into a path. */
const SCHEME = String.raw`(?:postgres\w{0,9}:[/\\]{0,3}|\b[a-z][\w+.-]{1,30}:[/\\]{2})`
/** Up to the URL's last @. Either the user holds an @, or the password a space. */
const IN_URL = [String.raw`[^\s:/\\]*):\S*@`, String.raw`[^\s:/\\@]*):(?!\d+/)[^@\n]*@`].map(
  (rest) => new RegExp(`(${SCHEME}${rest}`, 'gi'),
)
const AS_PARAMETER = /(password\s*=\s*)(?:'[^']*'|[^\s&;"]+)/gi

const hide = (whole: string, upToUser: string): string => (whole.endsWith('USER:PASSWORD@') ? whole : `${upToUser}@`)

/** Text for a message, which may quote a server's URL that was typed in the wrong place. */
export function hidePasswords(text: string): string {
  return IN_URL.reduce((rest, pattern) => rest.replace(pattern, hide), text.replace(AS_PARAMETER, '$1***'))
}

export function holdsPassword(text: string): boolean {
  return hidePasswords(text) !== text
}

const SERVER_URL = /^postgres(ql)?:\/\//i

/** A server's URL without the spaces and quotation marks that a shell may have left around it, if it is one. */
export function serverUrlIn(db: string): string | undefined {
  const bare = db
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2')
    .trim()
  return SERVER_URL.test(bare) ? bare : undefined
}
