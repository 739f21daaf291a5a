/** Node has had `registerHooks` since 22.15. Our types are those of the oldest Node that we support. */
import 'node:module';

declare module 'module' {
  namespace Module {
    const registerHooks: ((hooks: { resolve?: ResolveHook; load?: LoadHook }) => void) | undefined;
  }
}
