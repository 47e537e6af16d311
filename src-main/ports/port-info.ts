export interface PortInfo {
  path: string;
  label: string;
  virtual: boolean;
  vendorId?: string;
  productId?: string;
}
