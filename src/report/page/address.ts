// What the reader has chosen is kept in the address, after the #, so that a link opens on the same view.
import { el, withAttributes } from './dom.js'

export type ChoiceKey = 'year' | 'cause' | 'cohort' | 'valued' | 'reserve' | 'payer' | 'receiver'

export interface Choice<Value extends string = string> {
  key: ChoiceKey
  /** Always one of the values on offer, whatever the address says. */
  value: () => Value
}

let chosen = new URLSearchParams(location.hash.slice(1))
let saving: ReturnType<typeof setTimeout> | undefined
const listeners: { key: ChoiceKey; listener: () => void }[] = []

function change(next: URLSearchParams): void {
  const changed = listeners.filter(({ key }) => next.get(key) !== chosen.get(key))
  chosen = next
  for (const { listener } of changed) listener()
}

addEventListener('hashchange', () => change(new URLSearchParams(location.hash.slice(1))))

function save(): void {
  try {
    history.replaceState(null, '', `#${chosen}`)
  } catch {
    // A mail program's preview may have no address to keep, and the page works without one.
  }
}

export function choose(key: ChoiceKey, value: string): void {
  const next = new URLSearchParams(chosen)
  next.set(key, value)
  change(next)
  // Browsers limit how often the address may change, and a dragged slider would pass that limit.
  clearTimeout(saving)
  saving = setTimeout(save, 100)
}

/** Whether the address names a value for it. */
export function isChosen(key: ChoiceKey): boolean {
  return chosen.has(key)
}

export function onChoice({ key }: Choice, listener: () => void): void {
  listeners.push({ key, listener })
}

export function choice<Value extends string>(key: ChoiceKey, values: readonly Value[], usual: Value): Choice<Value> {
  return { key, value: () => values.find((value) => value === chosen.get(key)) ?? usual }
}

/** A choice with its drop-down list. */
export function menu<Value extends string>(
  key: ChoiceKey,
  label: string,
  options: readonly (readonly [value: Value, label: string])[],
  usual: Value,
): Choice<Value> & { control: HTMLElement } {
  const values = options.map(([value]) => value)
  const made = choice(key, values, usual)
  const select = withAttributes(document.createElement('select'), { name: key })
  select.append(...options.map(([value, text]) => new Option(text, value)))
  const show = (): void => {
    select.value = made.value()
  }
  show()
  onChoice(made, show)
  select.addEventListener('change', () => choose(key, select.value))
  return { ...made, control: el('label.menu', el('span', label), select) }
}
