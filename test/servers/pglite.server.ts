import { importSuite } from '../import/suite';

importSuite({ kind: 'postgres', driver: 'pglite' });
