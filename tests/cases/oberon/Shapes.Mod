(* Declarations of every kind. (* Comments nest. *) *)
MODULE Shapes;
  IMPORT Out, M := Math;

  CONST
    Most* = 10H; Half = 0.5; Tiny = 1.0E-6;
    Title = "shapes"; Bell = 7X; Odd = {1, 3, 5..9};

  TYPE
    Shape* = POINTER TO ShapeDesc;
    Measure* = PROCEDURE (s: Shape): REAL;
    ShapeDesc* = RECORD x*, y*: REAL; area: Measure; next: Shape END;
    Circle* = POINTER TO RECORD (ShapeDesc) radius: REAL END;
    Grid = ARRAY Most, 2 * Most OF BOOLEAN;

  VAR first*: Shape; grid: Grid; file: Out.Writer;

  PROCEDURE Area(s: Shape): REAL;
    VAR r: REAL;
  BEGIN r := s(Circle).radius
    RETURN M.pi * r * r / 1.0
  END Area;

  PROCEDURE Clear*(VAR cells: ARRAY OF ARRAY OF BOOLEAN; rows, columns: INTEGER);
    VAR i, j: INTEGER;
    PROCEDURE Nothing; END Nothing;
  BEGIN
    FOR i := rows - 1 TO 0 BY -1 DO
      FOR j := 0 TO columns - 1 DO cells[i, j] := FALSE END
    END;
    Nothing
  END Clear;

BEGIN first := NIL; Clear(grid, Most, 2 * Most)
END Shapes.
