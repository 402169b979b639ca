namespace ActorStack.Rendering.Style.Values;

/// <summary>From Inset on, in rising order of precedence among collapsed table borders.</summary>
internal enum BorderStyle : byte { None, Hidden, Inset, Groove, Outset, Ridge, Dotted, Dashed, Solid, Double, Auto }

internal enum BoxArea : byte { BorderBox, PaddingBox, ContentBox, Text, FillBox, StrokeBox, ViewBox, MarginBox }

internal enum BackgroundRepeat : byte { Repeat, NoRepeat, Space, Round }

internal enum BackgroundAttachment : byte { Scroll, Fixed, Local }

internal enum BackgroundSizeKind : byte { Explicit, Cover, Contain }

internal enum ObjectFit : byte { Fill, Contain, Cover, None, ScaleDown }

internal enum ImageRendering : byte { Auto, Smooth, Pixelated, CrispEdges }

internal enum FilterKind : byte { Blur, Brightness, Contrast, Grayscale, HueRotate, Invert, Opacity, Saturate, Sepia, DropShadow }

internal enum RadialExtent : byte { FarthestCorner, ClosestSide, ClosestCorner, FarthestSide, Explicit }
