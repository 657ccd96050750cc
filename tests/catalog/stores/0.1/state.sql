BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE checks (
	sha256 TEXT NOT NULL, 
	version TEXT NOT NULL, 
	errors INTEGER NOT NULL, 
	warnings INTEGER NOT NULL, 
	problem TEXT, 
	docs TEXT, 
	findings JSON NOT NULL, 
	PRIMARY KEY (sha256), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256)
);
INSERT INTO "checks" VALUES('005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150','76a515d1',0,1,NULL,'f4928e18ad6f','[{"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick", "key": "35b1ae5d", "mark": "0d7a02e63de84ddf", "waivable": true, "waived": true, "rival": null}, {"check": "table_id_inferred", "severity": "warning", "message": "page 1: the table prints no id, so it is called \"Table A\"", "page": 1, "box": [0.0, 5.0, 1.0, 6.0], "dataset": null, "row": null, "field": null, "key": "b8e4f274", "mark": "86d981b5ea136356", "waivable": false, "waived": false, "rival": null}]');
INSERT INTO "checks" VALUES('4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5','1adb2933',0,0,NULL,'a53a9ea7d889','[]');
INSERT INTO "checks" VALUES('c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3','cd0d0ed6',0,1,NULL,'c7cb3494b09b','[{"check": "table_id_inferred", "severity": "warning", "message": "page 1: the table prints no id, so it is called \"Table A\"", "page": 1, "box": [0.0, 6.0, 1.0, 7.0], "dataset": null, "row": null, "field": null, "key": "97c8897f", "mark": "fa2530469e4266e0", "waivable": false, "waived": false, "rival": null}]');
INSERT INTO "checks" VALUES('cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','03089241',0,1,NULL,'1bcc49fefdf0','[{"check": "table_id_inferred", "severity": "warning", "message": "page 1: the table prints no id, so it is called \"Table A\"", "page": 1, "box": [0.0, 6.0, 1.0, 7.0], "dataset": null, "row": null, "field": null, "key": "88d54a52", "mark": "80c466c6e6733a49", "waivable": false, "waived": false, "rival": null}]');
CREATE TABLE circulars (
	sha256 TEXT NOT NULL, 
	standing TEXT NOT NULL, 
	version TEXT NOT NULL, 
	approval INTEGER, 
	title TEXT, 
	venue TEXT, 
	effective_from DATE, 
	rows JSON NOT NULL, 
	PRIMARY KEY (sha256), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256), 
	FOREIGN KEY(approval) REFERENCES decisions (id)
);
INSERT INTO "circulars" VALUES('005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150','approved','76a515d1',5,'Sample circular, not issued by any exchange','XBSE','2021-04-01','{"tick_sizes": 3}');
INSERT INTO "circulars" VALUES('4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5','approved','1adb2933',12,'Sample list for the Bucharest Stock Exchange','XBSE','2021-04-01','{"tick_assignments": 3}');
INSERT INTO "circulars" VALUES('c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3','withdrawn','1193657e',NULL,'Bucharest Stock Exchange','XBSE','2022-05-02','{"tick_sizes": 2}');
INSERT INTO "circulars" VALUES('cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','waiting','03089241',NULL,'Bucharest Stock Exchange','XBSE','2024-04-01','{"tick_sizes": 2}');
INSERT INTO "circulars" VALUES('b8b647ebf4fc0c54496f366a201beb4ef9ebcf5f431ea8641a89cb3020b978fe','irrelevant','176f3fdb',NULL,'Sample notice: the exchange is closed on May 1.',NULL,NULL,'{}');
CREATE TABLE decisions (
	id INTEGER NOT NULL, 
	sha256 TEXT, 
	reading INTEGER, 
	kind TEXT NOT NULL, 
	author TEXT NOT NULL, 
	at TEXT NOT NULL, 
	reason TEXT, 
	detail JSON NOT NULL, 
	findings JSON NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256), 
	FOREIGN KEY(reading) REFERENCES readings (id)
);
INSERT INTO "decisions" VALUES(1,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150',1,'set_venue','steward-a','2026-12-20T05:01:52+00:00','as the page says','{"venue": "XBSE", "was": "XBSE"}','[]');
INSERT INTO "decisions" VALUES(2,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150',1,'relabel','steward-a','2026-12-20T05:01:52+00:00','as the page says','{"field": "table_id", "was": "Table A", "value": "A", "list_name": null}','[]');
INSERT INTO "decisions" VALUES(3,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150',1,'correct','steward-a','2026-12-20T05:01:52+00:00','as the page says','{"dataset": "tick_sizes", "row": 1, "field": "price_from", "value": "1", "was": "2", "record": {"venue": "XBSE", "effective_from": "2021-04-01", "table_id": "A", "description": "Table A", "price_from": "2", "price_to": "10", "tick": "0.05", "currency": "RON"}}','[]');
INSERT INTO "decisions" VALUES(4,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150',1,'waive','steward-a','2026-12-20T05:01:52+00:00','as the page says','{"finding": {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}, "key": "35b1ae5d", "mark": "0d7a02e63de84ddf"}','[]');
INSERT INTO "decisions" VALUES(5,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150',1,'approve','steward-b','2026-12-20T05:01:53+00:00','checked against the page','{}','[{"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick", "key": "35b1ae5d", "mark": "0d7a02e63de84ddf", "waivable": true, "waived": true, "rival": null}, {"check": "table_id_inferred", "severity": "warning", "message": "page 1: the table prints no id, so it is called \"Table A\"", "page": 1, "box": [0.0, 5.0, 1.0, 6.0], "dataset": null, "row": null, "field": null, "key": "b8e4f274", "mark": "86d981b5ea136356", "waivable": false, "waived": false, "rival": null}]');
INSERT INTO "decisions" VALUES(6,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'set_date','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"effective_from": "2021-04-01", "was": null}','[]');
INSERT INTO "decisions" VALUES(7,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'relabel','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"field": "table_id", "was": "A1", "value": "A", "list_name": null}','[]');
INSERT INTO "decisions" VALUES(8,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'drop_row','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"dataset": "tick_assignments", "row": 2, "record": {"venue": "XBSE", "effective_from": "2021-04-01", "symbol": "ALR", "isin": "ROALROACNOR0", "isin_as_printed": "ROALROACNOR0", "table_id": "A", "list_name": "Sample list for the Bucharest Stock Exchange"}}','[]');
INSERT INTO "decisions" VALUES(9,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'add_row','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"dataset": "tick_assignments", "values": {"venue": "XBSE", "effective_from": "2021-04-01", "symbol": "BRD", "table_id": "A"}, "page": 1}','[]');
INSERT INTO "decisions" VALUES(10,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'set_complete','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"complete": true, "was": false}','[]');
INSERT INTO "decisions" VALUES(11,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'end','steward-a','2026-12-20T05:01:53+00:00','as the page says','{"on": "2023-01-01", "dataset": "tick_assignments", "row": 1, "delisted": true, "record": {"venue": "XBSE", "effective_from": "2021-04-01", "symbol": "SNP", "isin": "ROSNPPACNOR9", "isin_as_printed": "ROSNPPACNOR9", "table_id": "A", "list_name": "Sample list for the Bucharest Stock Exchange"}}','[]');
INSERT INTO "decisions" VALUES(12,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5',2,'approve','steward-b','2026-12-20T05:01:53+00:00','checked against the page','{}','[]');
INSERT INTO "decisions" VALUES(13,NULL,NULL,'four_eyes','steward-b','2026-12-20T05:01:54+00:00','checked against the page','{"on": true}','[]');
INSERT INTO "decisions" VALUES(14,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3',3,'reject','steward-a','2026-12-20T05:01:55+00:00','as the page says','{}','[]');
INSERT INTO "decisions" VALUES(15,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3',3,'reopen','steward-a','2026-12-20T05:01:55+00:00','as the page says','{}','[]');
INSERT INTO "decisions" VALUES(16,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3',3,'approve','steward-b','2026-12-20T05:01:55+00:00','checked against the page','{}','[{"check": "table_id_inferred", "severity": "warning", "message": "page 1: the table prints no id, so it is called \"Table A\"", "page": 1, "box": [0.0, 6.0, 1.0, 7.0], "dataset": null, "row": null, "field": null, "key": "97c8897f", "mark": "fa2530469e4266e0", "waivable": false, "waived": false, "rival": null}]');
INSERT INTO "decisions" VALUES(17,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3',3,'withdraw','steward-b','2026-12-20T05:01:55+00:00','checked against the page','{}','[]');
INSERT INTO "decisions" VALUES(18,'cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d',4,'relabel','steward-a','2026-12-20T05:01:56+00:00','as the page says','{"field": "table_id", "was": "Table A", "value": "A", "list_name": null}','[]');
CREATE TABLE documents (
	sha256 TEXT NOT NULL, 
	name TEXT NOT NULL, 
	received TEXT NOT NULL, 
	url TEXT, 
	source TEXT, 
	venue TEXT, 
	revises TEXT, 
	unread BOOLEAN NOT NULL, 
	PRIMARY KEY (sha256), 
	FOREIGN KEY(revises) REFERENCES documents (sha256)
);
INSERT INTO "documents" VALUES('005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150','ticks.txt','2026-12-20T05:01:45+00:00','https://exchange.example/ticks.txt','listing',NULL,NULL,0);
INSERT INTO "documents" VALUES('4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5','list.txt','2026-12-20T05:01:53+00:00','https://exchange.example/list.txt','listing',NULL,NULL,0);
INSERT INTO "documents" VALUES('c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3','withdrawn.txt','2026-12-20T05:01:54+00:00','https://exchange.example/withdrawn.txt','listing',NULL,NULL,0);
INSERT INTO "documents" VALUES('cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','waiting.txt','2026-12-20T05:01:55+00:00','https://exchange.example/waiting.txt','listing',NULL,NULL,0);
INSERT INTO "documents" VALUES('b8b647ebf4fc0c54496f366a201beb4ef9ebcf5f431ea8641a89cb3020b978fe','holidays.txt','2026-12-20T05:01:56+00:00','https://exchange.example/holidays.txt','listing',NULL,NULL,0);
CREATE TABLE outbox (
	id INTEGER NOT NULL, 
	receiver TEXT NOT NULL, 
	message_id TEXT NOT NULL, 
	body TEXT NOT NULL, 
	delivered TEXT, 
	error TEXT, 
	PRIMARY KEY (id)
);
INSERT INTO "outbox" VALUES(1,'receiver','one','{}',NULL,NULL);
CREATE TABLE readings (
	id INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	at TEXT NOT NULL, 
	extractor TEXT NOT NULL, 
	substance TEXT NOT NULL, 
	extraction TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256)
);
INSERT INTO "readings" VALUES(1,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150','2026-12-20T05:01:45+00:00','tickbook 0.1.0','f75afe4dbe06c24f','{"tick_sizes":[{"venue":"XBSE","effective_from":"2021-04-01","source_sha256":"005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150","source_page":1,"source_box":[1.0,5.0,2.0,6.0],"source_text":"0 ≤ price < 1 | 0.01","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"0","price_to":"1","closed":"left","tick":"0.01","currency":"RON"},{"venue":"XBSE","effective_from":"2021-04-01","source_sha256":"005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150","source_page":1,"source_box":[1.0,6.0,2.0,7.0],"source_text":"2 ≤ price < 10 | 0.05","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"2","price_to":"10","closed":"left","tick":"0.05","currency":"RON"},{"venue":"XBSE","effective_from":"2021-04-01","source_sha256":"005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150","source_page":1,"source_box":[1.0,7.0,2.0,8.0],"source_text":"10 ≤ price | 0.02","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"10","price_to":null,"closed":"left","tick":"0.02","currency":"RON"}],"price_protection":[],"tick_assignments":[],"tick_defaults":[],"mm_parameters":[],"circular":{"sha256":"005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150","format":"text","pages":1,"title":"Sample circular, not issued by any exchange","language":"en","venue":"XBSE","effective_from":"2021-04-01","approval":null,"notes":[]},"findings":[{"check":"table_id_inferred","severity":"warning","message":"page 1: the table prints no id, so it is called \"Table A\"","page":1,"box":[0.0,5.0,1.0,6.0],"dataset":null,"row":null,"field":null},{"check":"venue_inferred","severity":"warning","message":"the circular does not name its exchange; XBSE fits its currency (RON)","page":null,"box":null,"dataset":null,"row":null,"field":null}]}');
INSERT INTO "readings" VALUES(2,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5','2026-12-20T05:01:53+00:00','tickbook 0.1.0','98d78a4cf7e835dc','{"tick_sizes":[],"price_protection":[],"tick_assignments":[{"venue":"XBSE","effective_from":null,"source_sha256":"4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5","source_page":1,"source_box":[0.0,3.0,3.0,4.0],"source_text":"TLV | ROTLVAACNOR1 | A1","symbol":"TLV","issuer":null,"isin":"ROTLVAACNOR1","isin_as_printed":"ROTLVAACNOR1","market":null,"table_id":"A1","list_name":"Sample list for the Bucharest Stock Exchange","action":"assign"},{"venue":"XBSE","effective_from":null,"source_sha256":"4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5","source_page":1,"source_box":[0.0,4.0,3.0,5.0],"source_text":"SNP | ROSNPPACNOR9 | A1","symbol":"SNP","issuer":null,"isin":"ROSNPPACNOR9","isin_as_printed":"ROSNPPACNOR9","market":null,"table_id":"A1","list_name":"Sample list for the Bucharest Stock Exchange","action":"assign"},{"venue":"XBSE","effective_from":null,"source_sha256":"4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5","source_page":1,"source_box":[0.0,5.0,3.0,6.0],"source_text":"ALR | ROALROACNOR0 | A1","symbol":"ALR","issuer":null,"isin":"ROALROACNOR0","isin_as_printed":"ROALROACNOR0","market":null,"table_id":"A1","list_name":"Sample list for the Bucharest Stock Exchange","action":"assign"}],"tick_defaults":[],"mm_parameters":[],"circular":{"sha256":"4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5","format":"text","pages":1,"title":"Sample list for the Bucharest Stock Exchange","language":"en","venue":"XBSE","effective_from":null,"approval":null,"notes":[]},"findings":[{"check":"no_effective_date","severity":"warning","message":"the circular does not say from which day it applies","page":null,"box":null,"dataset":null,"row":null,"field":null}]}');
INSERT INTO "readings" VALUES(3,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3','2026-12-20T05:01:54+00:00','tickbook 0.1.0','a63bfea4bfaee5a7','{"tick_sizes":[{"venue":"XBSE","effective_from":"2022-05-02","source_sha256":"c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3","source_page":1,"source_box":[1.0,6.0,2.0,7.0],"source_text":"0 ≤ price < 1 | 0.01","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"0","price_to":"1","closed":"left","tick":"0.01","currency":"RON"},{"venue":"XBSE","effective_from":"2022-05-02","source_sha256":"c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3","source_page":1,"source_box":[1.0,7.0,2.0,8.0],"source_text":"1 ≤ price | 0.2","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"1","price_to":null,"closed":"left","tick":"0.2","currency":"RON"}],"price_protection":[],"tick_assignments":[],"tick_defaults":[],"mm_parameters":[],"circular":{"sha256":"c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3","format":"text","pages":1,"title":"Bucharest Stock Exchange","language":"en","venue":"XBSE","effective_from":"2022-05-02","approval":null,"notes":[]},"findings":[{"check":"table_id_inferred","severity":"warning","message":"page 1: the table prints no id, so it is called \"Table A\"","page":1,"box":[0.0,6.0,1.0,7.0],"dataset":null,"row":null,"field":null}]}');
INSERT INTO "readings" VALUES(4,'cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','2026-12-20T05:01:55+00:00','tickbook 0.1.0','bb44410b8dc04307','{"tick_sizes":[{"venue":"XBSE","effective_from":"2024-04-01","source_sha256":"cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d","source_page":1,"source_box":[1.0,6.0,2.0,7.0],"source_text":"0 ≤ price < 1 | 0.01","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"0","price_to":"1","closed":"left","tick":"0.01","currency":"RON"},{"venue":"XBSE","effective_from":"2024-04-01","source_sha256":"cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d","source_page":1,"source_box":[1.0,7.0,2.0,8.0],"source_text":"1 ≤ price | 0.1","table_id":"Table A","description":"Table A","adnt_from":null,"adnt_to":null,"price_from":"1","price_to":null,"closed":"left","tick":"0.1","currency":"RON"}],"price_protection":[],"tick_assignments":[],"tick_defaults":[],"mm_parameters":[],"circular":{"sha256":"cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d","format":"text","pages":1,"title":"Bucharest Stock Exchange","language":"en","venue":"XBSE","effective_from":"2024-04-01","approval":null,"notes":[]},"findings":[{"check":"table_id_inferred","severity":"warning","message":"page 1: the table prints no id, so it is called \"Table A\"","page":1,"box":[0.0,6.0,1.0,7.0],"dataset":null,"row":null,"field":null}]}');
INSERT INTO "readings" VALUES(5,'b8b647ebf4fc0c54496f366a201beb4ef9ebcf5f431ea8641a89cb3020b978fe','2026-12-20T05:01:56+00:00','tickbook 0.1.0','56ee36fd94e00d23','{"tick_sizes":[],"price_protection":[],"tick_assignments":[],"tick_defaults":[],"mm_parameters":[],"circular":{"sha256":"b8b647ebf4fc0c54496f366a201beb4ef9ebcf5f431ea8641a89cb3020b978fe","format":"text","pages":1,"title":"Sample notice: the exchange is closed on May 1.","language":"en","venue":null,"effective_from":null,"approval":null,"notes":[]},"findings":[]}');
CREATE TABLE releases (
	number INTEGER NOT NULL, 
	created TEXT NOT NULL, 
	seal TEXT NOT NULL, 
	rows JSON NOT NULL, 
	approvals JSON NOT NULL, 
	PRIMARY KEY (number)
);
INSERT INTO "releases" VALUES(1,'2026-12-20T05:01:54+00:00','2b33faa19aa00abf717e8a351cea612ade800aab5924daef40e03434814f542a','{"tick_sizes": 3, "price_protection": 0, "tick_assignments": 3, "tick_defaults": 0, "mm_parameters": 0}','[5, 12]');
CREATE TABLE settings (
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	PRIMARY KEY ("key")
);
INSERT INTO "settings" VALUES('store_id','5900d7c1-875a-4653-8c13-cf451373058d');
INSERT INTO "settings" VALUES('checked','165cf4fc3f23c8fb');
INSERT INTO "settings" VALUES('last_successful_fetch','2026-12-20T05:01:57+00:00');
CREATE TABLE sightings (
	id INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	location TEXT NOT NULL, 
	at TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256)
);
INSERT INTO "sightings" VALUES(1,'005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150','https://exchange.example/ticks.txt','2026-12-20T05:01:45+00:00');
INSERT INTO "sightings" VALUES(2,'4593bdbf641572af2e8f1fda466800a268f2e0838f933b3e5e0642296392e4c5','https://exchange.example/list.txt','2026-12-20T05:01:53+00:00');
INSERT INTO "sightings" VALUES(3,'c2875e1f319c8451a77d553f9781785c68795b138d3aa7fd2b4a53b4c580e9b3','https://exchange.example/withdrawn.txt','2026-12-20T05:01:54+00:00');
INSERT INTO "sightings" VALUES(4,'cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','https://exchange.example/waiting.txt','2026-12-20T05:01:55+00:00');
INSERT INTO "sightings" VALUES(5,'b8b647ebf4fc0c54496f366a201beb4ef9ebcf5f431ea8641a89cb3020b978fe','https://exchange.example/holidays.txt','2026-12-20T05:01:56+00:00');
CREATE TABLE sources (
	name TEXT NOT NULL, 
	location TEXT NOT NULL, 
	last_attempt TEXT, 
	last_success TEXT, 
	last_new TEXT, 
	last_new_name TEXT, 
	failing_since TEXT, 
	error TEXT, 
	had_links BOOLEAN NOT NULL, 
	owed JSON NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "sources" VALUES('listing','https://exchange.example/','2026-12-20T05:01:57+00:00','2026-12-20T05:01:57+00:00',NULL,NULL,NULL,NULL,0,'[]');
CREATE TABLE suite_runs (
	id INTEGER NOT NULL, 
	inputs TEXT NOT NULL, 
	sha256 TEXT, 
	docs TEXT, 
	findings JSON NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (inputs), 
	FOREIGN KEY(sha256) REFERENCES documents (sha256)
);
INSERT INTO "suite_runs" VALUES(3,'b1b3e7b142aaae02',NULL,NULL,'[["005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150", {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}]]');
INSERT INTO "suite_runs" VALUES(4,'eb36ac72ba1a1731',NULL,NULL,'[["005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150", {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}]]');
INSERT INTO "suite_runs" VALUES(6,'652282534f0dc505',NULL,NULL,'[["005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150", {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}]]');
INSERT INTO "suite_runs" VALUES(8,'ee99ec9264de6f24',NULL,NULL,'[["005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150", {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}]]');
INSERT INTO "suite_runs" VALUES(9,'5201a17c51b6a4ee','cba9890f3421e606331e4050ce1d8b4949ad14f79cf3642c75ce18fce8795b1d','1bcc49fefdf0','[]');
INSERT INTO "suite_runs" VALUES(10,'ef8ea97ace19c92e',NULL,NULL,'[["005724561cda9781701adb543d652f5bcffd3b8be7adfbc1735c3c7753dea150", {"check": "tick_order", "severity": "error", "message": "page 1, table A, 10 \u2264 price: the tick falls from 0.05 to 0.02 as the price rises", "page": 1, "box": [1.0, 7.0, 2.0, 8.0], "dataset": "tick_sizes", "row": 2, "field": "tick"}]]');
CREATE TABLE visits (
	location TEXT NOT NULL, 
	at TEXT NOT NULL, 
	sha256 TEXT, 
	stamp TEXT, 
	served_from TEXT, 
	etag TEXT, 
	last_modified TEXT, 
	content_type TEXT, 
	page BLOB, 
	PRIMARY KEY (location)
);
CREATE INDEX ix_sightings_location ON sightings (location);
CREATE INDEX ix_readings_sha256 ON readings (sha256);
CREATE INDEX ix_decisions_sha256 ON decisions (sha256);
CREATE TRIGGER readings_no_update BEFORE UPDATE ON readings BEGIN SELECT RAISE(ABORT, 'readings is append-only'); END;
CREATE TRIGGER readings_no_delete BEFORE DELETE ON readings BEGIN SELECT RAISE(ABORT, 'readings is append-only'); END;
CREATE TRIGGER readings_no_replace BEFORE INSERT ON readings WHEN EXISTS (SELECT 1 FROM readings WHERE id = NEW.id) BEGIN SELECT RAISE(ABORT, 'readings is append-only'); END;
CREATE TRIGGER decisions_no_update BEFORE UPDATE ON decisions BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;
CREATE TRIGGER decisions_no_delete BEFORE DELETE ON decisions BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;
CREATE TRIGGER decisions_no_replace BEFORE INSERT ON decisions WHEN EXISTS (SELECT 1 FROM decisions WHERE id = NEW.id) BEGIN SELECT RAISE(ABORT, 'decisions is append-only'); END;
CREATE TRIGGER releases_no_update BEFORE UPDATE ON releases BEGIN SELECT RAISE(ABORT, 'releases is append-only'); END;
CREATE TRIGGER releases_no_delete BEFORE DELETE ON releases BEGIN SELECT RAISE(ABORT, 'releases is append-only'); END;
CREATE TRIGGER releases_no_replace BEFORE INSERT ON releases WHEN EXISTS (SELECT 1 FROM releases WHERE number = NEW.number) BEGIN SELECT RAISE(ABORT, 'releases is append-only'); END;
CREATE UNIQUE INDEX ix_outbox_message ON outbox (receiver, message_id);
COMMIT;
