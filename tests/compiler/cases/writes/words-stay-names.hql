//@ run: pass
let set = 1;
let archive = (create: 2);
[set + archive.create, set]
