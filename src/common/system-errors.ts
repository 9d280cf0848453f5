// The system's failures, in plain words.

export interface Failure {
  message?: string
  /** An SQLSTATE, or the system's error name. */
  code?: string
  /** Set only on what the database itself reports. */
  severity?: string
  errors?: Failure[]
}

const SYSTEM_ERRORS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: "the host's name could not be looked up",
  ETIMEDOUT: 'it does not answer',
  ECONNRESET: 'the connection was reset',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOTDIR: 'a part of that path is a file',
}

/** V8 sets aside 10 GB of addresses for each WebAssembly memory, though it uses few of them. */
export function lacksAddressSpace(error: unknown): boolean {
  return /WebAssembly\.\w+\(\): (Out of memory|could not allocate)|Failed to reserve virtual memory/i.test(
    `${(error as Failure)?.message}`,
  )
}

export function isDiskFull(error: unknown): boolean {
  const { code = '', message = '' } = error as Failure
  return (
    ['53100', 'ENOSPC', 'EDQUOT', 'EFBIG'].includes(code) ||
    /no space left|quota exceeded|file too large/i.test(message)
  )
}

export function reasonOf(error: unknown): string {
  const { code = '', message, errors } = error as Failure
  if (isDiskFull(error)) return 'the disk is full'
  if (lacksAddressSpace(error)) {
    return 'WebAssembly needs more address space, about 10 GB for each thread, though little of it is memory. Lift the limit with "ulimit -v unlimited"'
  }
  return SYSTEM_ERRORS[code] ?? (message || errors?.[0]?.message || code || String(error)).replace(/\s+/g, ' ')
}
