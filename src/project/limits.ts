export function checkLimits(_root: string, _files: readonly string[]): void {}
