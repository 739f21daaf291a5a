import cellc from 'cellc/vite';

export default { plugins: [cellc()], build: { sourcemap: true } };
