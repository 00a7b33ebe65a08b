import { inject } from 'vitest';
import { importSuite } from '../import/suite';

importSuite({ kind: 'mariadb', address: inject('mariadb') });
