// Mocha's browser build reads its options from a page's address, which a Node host does not have.
globalThis.self ??= globalThis;
globalThis.location ??= { search: '' };
