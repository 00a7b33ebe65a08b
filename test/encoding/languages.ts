/** Places and words in the encodings that files from each language come in. */
export const LANGUAGES = [
  ['French', 'windows-1252', 'Besançon|Orléans|Sète|crème brûlée|Nîmes|forêt|à côté|Noël|cœur|Saint-Étienne'],
  ['German', 'windows-1252', 'Köln|München|Straße|Düsseldorf|Größe|Äpfel|Gießen|Würzburg|Käse|Öl'],
  ['Spanish', 'windows-1252', 'Málaga|Logroño|Córdoba|año|¿qué?|Cádiz|León|niño|Ávila|Almería'],
  ['Portuguese', 'windows-1252', 'São Paulo|Goiânia|ações|Belém|pão|Maceió|três|Brasília|coração|Guimarães'],
  ['Italian', 'windows-1252', 'Forlì|città|caffè|Cefalù|però|più|Cantù|lunedì|perché|Nardò'],
  ['Danish', 'windows-1252', 'København|Næstved|Århus|smør|Køge|æble|Hillerød|blåbær|Helsingør|rød'],
  ['many Western languages', 'windows-1252', 'Tromsø|Genève|Cádiz|Köln|São Luís|Sète|Ærø|España|Forlì|Besançon'],
  ['English with signs', 'windows-1252', '£5|it’s|20°C|“rope”|5 m²|a – b|€7|½ inch|Acme®|café'],
  ['Polish', 'windows-1250', 'Łódź|Gdańsk|Wrocław|Kraków|Częstochowa|mąka|Białystok|żółty|Poznań|świeży'],
  ['Czech', 'windows-1250', 'Plzeň|Třebíč|České Budějovice|Přerov|město|Děčín|Ústí|růže|Havířov|čaj'],
  ['Hungarian', 'windows-1250', 'Győr|Pécs|Gödöllő|fűszer|Hódmezővásárhely|szőlő|Veszprém|tűz|Kőszeg|erdő'],
  ['Croatian', 'windows-1250', 'Poreč|Đakovo|kuća|Šibenik|Čakovec|voće|Varaždin|noć|ručak|Križevci'],
  ['Russian', 'windows-1251', 'Москва|Казань|хлеб|Новосибирск|молоко|Самара|верёвка|Омск|гвозди|Пермь'],
  ['Russian in capitals', 'windows-1251', 'МОСКВА|КАЗАНЬ|ХЛЕБ|ТВЕРЬ|МОЛОКО|САМАРА|СОЛЬ|ОМСК|ГВОЗДИ|ПЕРМЬ'],
  ['Ukrainian', 'windows-1251', 'Київ|Львів|хліб|Харків|Одеса|Дніпро|сіль|Чернігів|яйця|Вінниця'],
  ['Japanese', 'shift_jis', '東京都|ソウル|表参道|ポット|大阪府|能登|りんご|北海道|十日町|横浜市'],
  ['Japanese in kanji', 'shift_jis', '東京都|大阪府|北海道|横浜市|名古屋|京都府|福岡県|札幌市|神戸市|仙台市'],
  ['simplified Chinese', 'gbk', '北京市|上海市|广州|深圳|苹果|重庆|天津|面包|杭州|武汉'],
  ['traditional Chinese', 'big5', '臺北市|高雄市|功能|許可|蘋果|新竹|臺中|麵包|四會|花蓮'],
  ['Korean', 'euc-kr', '서울특별시|부산|인천|사과|대구|광주|제주도|수원|우유|대전'],
];

/** Encodings that are found when there is more text. */
export const RARER_LANGUAGES = [
  ['Turkish', 'windows-1254', 'İstanbul|Eskişehir|Muğla|Diyarbakır|Şanlıurfa|Elazığ|kırmızı|yoğurt|Balıkesir|ışık'],
  ['Greek', 'windows-1253', 'Αθήνα|Θεσσαλονίκη|Πάτρα|Ηράκλειο|και το ψωμί|Λάρισα|της πόλης|Βόλος|για την αγορά|Ρόδος'],
  ['Hebrew', 'windows-1255', 'ירושלים|תל אביב|חיפה|לחם של הבית|באר שבע|את המים|אילת|על השולחן|נתניה|חלב'],
  ['Japanese', 'euc-jp', '東京都の北|ソウル|表参道のカフェ|ポット|大阪府|みかん|りんご|北海道|さくら|横浜市'],
];
