// The yardstick for a codemod without types: a jscodeshift pass that only finds the calls.
module.exports = (file, { j, stats }) => {
  stats("dual", j(file.source).find(j.CallExpression, { callee: { name: "dual" } }).size())
}
module.exports.parser = "ts"
