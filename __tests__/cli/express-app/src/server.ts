import express, { type Request, type Response } from 'express';
import { Users } from './users';

const users = new Users();

async function getUser(request: Request, response: Response) {
  try {
    response.json(await users.find(Number(request.params.id)));
  } catch {
    response.sendStatus(404);
  }
}

const server = express()
  .get('/users/:id', getUser)
  .listen(0, '127.0.0.1', () => {
    const { port } = server.address() as { port: number };
    console.log(`listening on http://127.0.0.1:${port}`);
  });
