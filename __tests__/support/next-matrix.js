/** Each case starts Next.js, so `npm test` runs the usual ones, and `npm run test:next` all. */
const matrix = (usual, further) => (process.env.NEXT === 'all' ? [...usual, ...further] : usual);

module.exports = { matrix };
