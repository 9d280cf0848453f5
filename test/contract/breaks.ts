// Compares a released type with today's, at compile time. Plain assignability would refuse a new cause, event type or
// product, and would not notice that an optional field has gone.
import type { Observable } from 'rxjs'

/** Whether a user's program gets a value of the type, or supplies one. */
type Use = 'read' | 'given'
type Opposite<U extends Use> = U extends 'read' ? 'given' : 'read'
type List = readonly unknown[]
type Callable = (...values: never) => unknown

type Kinds = {
  string: string
  number: number
  boolean: boolean
  null: null
  undefined: undefined
  list: List
  function: Callable
}
type SimpleKind<T> = { [Kind in keyof Kinds]: T extends Kinds[Kind] ? Kind : never }[keyof Kinds]
type KindOf<T> = T extends unknown ? ([SimpleKind<T>] extends [never] ? 'object' : SimpleKind<T>) : never

/** A sentence for each thing that a program could do with `Old` and cannot do with `New`, or else `never`. */
export type Breaks<Old, New, Path extends string, U extends Use> = unknown extends Old
  ? U extends 'given'
    ? unknown extends New
      ? never
      : `${Path} no longer takes everything`
    : never
  : U extends 'read'
    ? `${Path} may now be ${Exclude<KindOf<New>, KindOf<Old>>}` | MemberBreaks<NonNullable<Old>, New, Path, U>
    : unknown extends New
      ? never
      : MemberBreaks<Old, New, Path, U>

/** Each released member of a union must still be there. */
type MemberBreaks<Old, New, Path extends string, U extends Use> = Old extends unknown
  ? KindOf<Old> extends KindOf<New>
    ? Old extends AbortSignal | string | number | boolean | null | undefined
      ? [Old] extends [New]
        ? never
        : `${Path} can no longer be ${Old extends string ? Old : KindOf<Old>}`
      : ShapeBreaks<Old, New, Path, U>
    : `${Path} can no longer be ${KindOf<Old>}`
  : never

type ShapeBreaks<Old, New, Path extends string, U extends Use> = Old extends List
  ?
      | Breaks<Old[number], Extract<New, List>[number], `${Path}[]`, U>
      | (U extends 'read' ? Frozen<Old, Extract<New, List>, Path> : Frozen<Extract<New, List>, Old, Path>)
  : Old extends Callable
    ? CallBreaks<Old, Extract<New, Callable>, Path, U>
    : Old extends Promise<infer Result>
      ? [New] extends [Promise<infer Now>]
        ? Breaks<Result, Now, Path, U>
        : `${Path} is no longer a promise`
      : Old extends Observable<infer Item>
        ? [New] extends [Observable<infer Now>]
          ? Breaks<Item, Now, Path, U>
          : `${Path} is no longer an Observable`
        : Best<Attempts<Old, Namesakes<Old, New>, Path, U>, `${Path} can no longer be ${TagOf<Old> & string}`>

type Frozen<Wanted, Offered, Path extends string> = [Wanted] extends [unknown[]]
  ? [Offered] extends [unknown[]]
    ? never
    : `${Path} differs in being readonly`
  : never

type CallBreaks<Old extends Callable, New extends Callable, Path extends string, U extends Use> =
  | ParameterBreaks<Parameters<Old>, Parameters<New>, Path, U>
  // Nothing is asked of a callback's result.
  | (U extends 'read' ? Breaks<ReturnType<Old>, ReturnType<New>, `${Path}()`, U> : never)

type ParameterBreaks<Old extends List, New extends List, Path extends string, U extends Use> =
  | (U extends 'read' ? (Old['length'] extends New['length'] ? never : `${Path} takes other arguments`) : never)
  | {
      [At in Extract<keyof Old, `${number}`>]: At extends keyof New
        ? Breaks<Old[At], New[At], `${Path}(${At})`, Opposite<U>>
        : `${Path}(${At}) is gone`
    }[Extract<keyof Old, `${number}`>]

/** The field that tells the members of a union apart. */
type Tag = 'type' | 'product' | 'model'
type TagOf<T> = [Extract<keyof T, Tag>] extends [never] ? 'object' : T[Extract<keyof T, Tag>]
type Namesakes<Old, New> = New extends unknown
  ? KindOf<New> extends 'object'
    ? [Extract<keyof Old, Tag>] extends [never]
      ? New
      : [Extract<TagOf<Old>, TagOf<New>>] extends [never]
        ? never
        : New
    : never
  : never

type Attempts<Old, New, Path extends string, U extends Use> = New extends unknown
  ? [FieldBreaks<Old, New, Path, U>]
  : never

/** It is enough that one of today's members fits. */
type Best<Tried extends [unknown], Missing> = [Tried] extends [never]
  ? Missing
  : true extends (Tried extends [never] ? true : false)
    ? never
    : Tried[0]

type FieldBreaks<Old, New, Path extends string, U extends Use, Key = keyof Old> =
  | (Key extends keyof Old & string
      ? Key extends keyof New
        ? Breaks<Old[Key], New[Key], `${Path}.${Key}`, U>
        : `${Path}.${Key} is gone`
      : never)
  | (U extends 'given' ? `${Path}.${Exclude<RequiredKeys<New>, keyof Old> & string} is now required` : never)

type RequiredKeys<T> = { [Key in keyof T]-?: undefined extends T[Key] ? never : Key }[keyof T]

/** Compiles only if there is no break, and otherwise the compiler's message quotes them. */
export function none<Found>(_: [Found] extends [never] ? true : `broken: ${Found & string}`) {}
