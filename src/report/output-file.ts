import { sha256 } from '../common/hash.js'
import type { Store } from '../store/store.js'

/** Whatever its ending, Windows takes such a file for a device. */
const RESERVED = /^(?=(con|prn|aux|nul|(com|lpt)[\d¹²³])(\.|$))/i
/** Two such names and an ending fit into the 255 bytes of a file's name. */
const MOST_BYTES = 100

/** A run's name as a file's. An ensemble's histories have a slash in theirs, and a name may hold anything. */
export function fileNameFor(run: string): string {
  const letters = [...run.replace(/[^\p{L}\p{N}_.-]+/gu, '-')].slice(0, 50)
  while (Buffer.byteLength(letters.join('')) > MOST_BYTES) letters.pop()
  return (letters.join('').replace(/^[.-]+|[.-]+$/g, '') || 'run').replace(RESERVED, 'run-')
}

/** Of runs whose files would have one name, also where case makes no difference, only the oldest gets it unmarked. */
export async function ownFileName(store: Store, run: string): Promise<string> {
  const { namesByAge } = await import('../store/ensembles/listing.js')
  const plain = fileNameFor(run)
  const names = await namesByAge((await store.database()).db)
  const oldest = names.find((name) => fileNameFor(name).toLowerCase() === plain.toLowerCase())
  return oldest === run ? plain : `${plain}-${sha256(run).slice(0, 8)}`
}
