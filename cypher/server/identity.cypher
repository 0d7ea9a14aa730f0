// What tells two databases apart, whatever their addresses. A database restored from a dump keeps its id, and lies
// in another installation or under another name. No parameters.
CALL db.info() YIELD id, name
CALL dbms.info() YIELD id AS installation
RETURN id, name, installation
