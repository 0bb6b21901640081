import { trace } from 'tracemark';
import { Counter } from './counter';

class Stock {
  @trace
  count(): number {
    return 3;
  }
}

// @trace
export default async function Page() {
  return <Counter from={new Stock().count()} />;
}
