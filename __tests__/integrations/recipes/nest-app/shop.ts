import {
  applyDecorators,
  Controller,
  Get,
  HttpCode,
  Injectable,
  Param,
  ParseIntPipe,
  SetMetadata,
  UseGuards,
  UseInterceptors,
  UsePipes,
  type CallHandler,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { map } from 'rxjs';
import { trace } from 'tracemark';

const OPTIONS = { track: 'Shop' };

class Nobody {
  canActivate() {
    return false;
  }
}

@Injectable()
class OpenUnlessRoles {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext) {
    return !this.reflector.get('roles', context.getHandler());
  }
}

class Shout {
  intercept(_: ExecutionContext, next: CallHandler) {
    return next.handle().pipe(map((text: string) => text.toUpperCase()));
  }
}

@trace(OPTIONS)
@Injectable()
export class Prices {
  async of(id: number) {
    return `${typeof id} ${id * 2}`;
  }
}

@Controller('shop')
@UseGuards(OpenUnlessRoles)
export class ShopController {
  constructor(private readonly prices: Prices) {}

  @Get('till') @trace @UseGuards(Nobody) till() {
    return 'money';
  }
  @Get('safe') @trace(OPTIONS) @UseGuards(Nobody) safe() {
    return 'money';
  }
  @UseGuards(Nobody) @trace(OPTIONS) @Get('vault') vault() {
    return 'money';
  }
  @trace(OPTIONS) @SetMetadata('roles', ['admin']) @Get('books') books() {
    return 'secrets';
  }
  @trace @Get('stock') stock() {
    return 'apples';
  }
  @trace(OPTIONS) @Get('sign') @HttpCode(202) @UseInterceptors(Shout) sign() {
    return 'open';
  }
  @applyDecorators(Get('both'), trace(OPTIONS), HttpCode(203)) both() {
    return 'combined';
  }

  @trace(OPTIONS)
  @UsePipes(ParseIntPipe)
  @Get('price/:id')
  async price(@Param('id') id: number) {
    return this.prices.of(id);
  }
}

@trace()
@Controller('office')
export class OfficeController {
  @Get('desk') desk() {
    return 'papers';
  }
  @Get('drawer') @UseGuards(Nobody) drawer() {
    return 'keys';
  }
}

@Controller('branch')
export class BranchController extends OfficeController {}
