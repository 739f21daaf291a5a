import { CompileError, type Diagnostic } from '../../compiler/source/diagnostics.ts';
import { renderDiagnostic } from '../../compiler/source/render.ts';
import * as runtime from '../../runtime/slang/index.ts';

const ERROR_CLASSES: Partial<Record<Diagnostic['code'], number>> = {
  'unknown-name': runtime.UNDEFINED_NAME,
  'duplicate-name': runtime.DUPLICATE_DEFINITION,
  'bad-form': runtime.FORBIDDEN,
  unsupported: runtime.NOT_IMPLEMENTED,
  'limit-exceeded': runtime.LIMIT_EXCEEDED,
};

/** Turns the compiler's refusal into an error that the program can catch. */
export function compiling<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    const { code, message, file, line } = thrown.diagnostic;
    const error = runtime.errorOf(
      ERROR_CLASSES[code] ?? runtime.SYNTAX_ERROR,
      runtime.byteStringOfText(message),
    );
    error.diagnostic = thrown.diagnostic;
    error.report = renderDiagnostic({ ...thrown.diagnostic, message: error.message });
    runtime
      .exceptionOf(error)
      .places.push({ file: runtime.byteStringOfText(file), line, function: '<top-level>' });
    throw error;
  }
}
