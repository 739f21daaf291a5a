import { attach } from './counter.sld';

attach(document);
