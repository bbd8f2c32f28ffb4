// A form in Slint. The arguments are the folder of the package slint-ui, and the file that Save writes.
const fs = require('node:fs');
const path = require('node:path');

const [slint, file] = process.argv.slice(2);
const form = new (require(slint).loadFile(path.join(__dirname, 'form.slint')).Form)();
form.save = (name, gift) => fs.writeFileSync(file, JSON.stringify({ name, gift }));
form.run();
