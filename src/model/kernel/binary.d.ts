/** The compiled kernel. `npm run build` writes binary.js from assembly/. */
export declare const KERNEL_BASE64: string;
