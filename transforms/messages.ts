// What the transform and its thread say to each other.

export interface TransformRequest {
  readonly id: number
  readonly path: string
  readonly text: string
}

export interface Settings {
  readonly project: string | undefined
  readonly typescript: string | undefined
  readonly formatter: string | undefined
  readonly keepAnnotations: boolean | undefined
  readonly style: "default" | "signatures" | "signatures-only" | undefined
}

export interface TransformReply {
  readonly id: number
  /** Absent if the file stays as it is. */
  readonly source: string | undefined
  readonly findings: ReadonlyArray<string>
  readonly error: string | undefined
}
