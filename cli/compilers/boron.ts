import '../languages/boron.ts';
import { boron } from '../../compiler/boron/index.ts';
import { defineCompiler } from '../compiler.ts';

export const compiler = defineCompiler(boron);
