// @trace
export function onlyComment() {
  return 'only';
}
