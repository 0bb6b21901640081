import { readFileSync } from 'node:fs';
import _ from 'lodash-es';

export default function job(sample) {
  const words = _.words(readFileSync(sample, 'utf8')).slice(0, 20_000);
  const byLength = _.groupBy(_.uniq(words), 'length');
  return [
    _(words).map(_.camelCase).countBy().toPairs().orderBy([1, 0], ['desc', 'asc']).take(50).value(),
    _.merge(_.cloneDeep(byLength), { 1: ['merged'] }),
    _.isEqual(byLength, _.cloneDeep(byLength)),
    _.template('<%- a %> and <%= b %>')({ a: '<b>', b: _.curry((x, y, z) => x + y + z)(1)(2)(3) }),
    _.flow(_.partialRight(_.chunk, 3), _.unzip)(_.range(30)),
    _.mapValues(_.pickBy(_, _.isFunction), 'length'),
  ];
}
