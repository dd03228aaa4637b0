// The bundler turns these imports into each page's style sheet.
declare module '*.css';
