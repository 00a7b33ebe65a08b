import { fileJob } from './file-job.mjs';

// CommonJS has no top-level await.
fileJob(process.argv[2]).then((result) => console.log(JSON.stringify(result)));
