import { trace } from 'tracemark';

function plusOne(_owner: object, _key: string, descriptor: PropertyDescriptor) {
  const method = descriptor.value;
  descriptor.value = (value: number) => method(value) + 1;
}

export class Prices {
  @plusOne
  @trace
  double(value: number) {
    return value * 2;
  }
}
