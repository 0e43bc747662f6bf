// The bundler gives an example as its text.

declare module "*.hs" {
  const text: string;
  export default text;
}

declare module "*.ent" {
  const text: string;
  export default text;
}
