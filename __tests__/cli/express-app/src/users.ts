import { setTimeout as sleep } from 'node:timers/promises';

enum Role {
  Admin,
  Guest,
}

export class Users {
  private readonly roles = [Role.Admin, Role.Guest, Role.Guest];

  async find(id: number): Promise<{ id: number; role: Role }> {
    await sleep(10);
    if (id >= this.roles.length) throw new Error(`No user ${id}`);
    return { id, role: this.roles[id] };
  }
}
