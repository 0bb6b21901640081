// Asks its own routes, and prints their answers and the spans that they made.
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { summary } from 'tracemark';
import { BranchController, OfficeController, Prices, ShopController } from './shop';

@Module({ controllers: [ShopController, OfficeController, BranchController], providers: [Prices] })
class ShopModule {}

async function main() {
  const app = await NestFactory.create(ShopModule, { logger: false });
  await app.listen(0, '127.0.0.1');
  const answers: Record<string, string> = {};
  for (const path of process.argv.slice(2)) {
    const response = await fetch(`${await app.getUrl()}/${path}`);
    answers[path] = response.ok
      ? `${response.status} ${await response.text()}`
      : `${response.status}`;
  }
  await app.close();
  console.log(
    JSON.stringify({
      answers,
      traced: summary()
        .map(({ name }) => name)
        .sort(),
    }),
  );
}

void main();
