// An upload handler that streams a CSV body through a schema, and answers with the bad rows.
//
//   node examples/upload-server.mjs 3000
//   curl --data-binary @fixtures/members.csv http://127.0.0.1:3000/members
import { createServer } from 'node:http';
import { eachChunk, isCsvError } from 'rowmill';
import { col, schema } from 'rowmill/schema';

const member = schema({
  email: col.string({
    from: [/e.?mail/i, 'courriel'],
    required: true,
    check: (text) => text.includes('@') || 'is not an e-mail address',
    parse: (text) => text.toLowerCase(),
  }),
  age: col.integer({ validate: (age) => age >= 0 || 'must not be negative' }),
  joined: col.date({ title: 'Member since' }),
  plan: col.enum(['free', 'paid'], { default: 'free' }),
});

const members = new Map();

/** Stands for a database. While it is awaited, no more of the upload is read. */
async function save(rows) {
  for (const row of rows) members.set(row.email, row);
}

async function importMembers(request) {
  const badRows = [];
  const warnings = [];
  let saved = 0;
  const options = {
    schema: member,
    maxBadRows: 100,
    maxRowSize: 2 ** 16,
    onBadRow: ({ line, message, issues }) => badRows.push({ line, message, issues }),
    onWarning: ({ message }) => warnings.push(message),
  };
  try {
    await eachChunk(request, options, async (rows) => {
      await save(rows);
      saved += rows.length;
    });
    return { status: badRows.length > 0 ? 422 : 200, body: { saved, badRows, warnings } };
  } catch (error) {
    // A CsvError is about the file, so whoever sent it may see its message.
    if (!isCsvError(error)) throw error;
    return { status: 400, body: { error: error.message, saved, badRows, warnings } };
  }
}

const server = createServer(async (request, response) => {
  let answer = { status: 404, body: { error: 'POST a CSV file to /members.' } };
  try {
    if (request.method === 'POST' && request.url === '/members') answer = await importMembers(request);
  } catch (error) {
    console.error(error);
    answer = { status: 500, body: { error: 'The upload failed.' } };
  }
  // After an early error the rest of the body is unread, so the connection cannot be used again.
  response.writeHead(answer.status, { 'content-type': 'application/json', connection: 'close' });
  response.end(`${JSON.stringify(answer.body, null, 2)}\n`);
});

server.listen(Number(process.argv[2] ?? 3000), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
