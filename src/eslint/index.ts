import type { ESLint, Linter, Rule } from "eslint"
import manifest from "../../package.json" with { type: "json" }
import { styles } from "../report/index.ts"
import type { StyleOption } from "../report/report.ts"
import { messagesFor } from "./messages.ts"
import { type LinterRule, linterRules } from "./rules.ts"

/** What the rules of one file share. The linter makes all its rules for a file before it runs any. */
interface FileState {
  readonly active: Set<string>
  style?: StyleOption | undefined
  messages?: ReturnType<typeof messagesFor>
}

const files = new WeakMap<object, FileState>()

const styleOption = {
  type: "object",
  properties: { style: { enum: [...styles] } },
  additionalProperties: false
} as const

const ruleFor = ({ description, docs, hasStyle, name }: LinterRule): Rule.RuleModule => ({
  meta: {
    type: "problem",
    docs: { description, url: new URL(`../docs/${docs}`, import.meta.url).href },
    fixable: "code",
    hasSuggestions: true,
    schema: hasStyle ? [styleOption] : []
  },
  create: (context) => {
    const state = files.get(context.sourceCode) ?? { active: new Set<string>() }
    files.set(context.sourceCode, state)
    state.active.add(name)
    state.style ??= context.options[0]?.style
    return {
      Program: () => {
        state.messages ??= messagesFor(context, state.active, state.style)
        for (const { descriptor, rule } of state.messages) if (rule === name) context.report(descriptor)
        // One text may be linted again, after other files have changed.
        state.active.delete(name)
        if (state.active.size === 0) files.delete(context.sourceCode)
      }
    }
  }
})

const configOf = (name: string, rules: ReadonlyArray<LinterRule>): Linter.Config => ({
  name: `dual-codemod/${name}`,
  plugins: { "dual-codemod": plugin },
  rules: Object.fromEntries(
    rules.filter(({ level }) => level !== "off").map((each) => [`dual-codemod/${each.name}`, each.level])
  )
})

const plugin: Omit<ESLint.Plugin, "configs"> & { configs: { recommended: Linter.Config; audit: Linter.Config } } = {
  meta: { name: manifest.name, version: manifest.version, namespace: "dual-codemod" },
  rules: Object.fromEntries(linterRules.map((each) => [each.name, ruleFor(each)])),
  configs: { recommended: {}, audit: {} }
}

plugin.configs = {
  recommended: configOf("recommended", linterRules),
  audit: configOf("audit", linterRules.filter(({ name }) => name !== "pending-rewrite"))
}

export default plugin
