// The one route of the Next.js app.
import { fileJob } from '../../file-job.mjs';

export async function POST() {
  return Response.json(await fileJob(process.env.JOB_FOLDER));
}
