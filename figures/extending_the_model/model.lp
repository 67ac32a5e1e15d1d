\ File written by HiGHS .lp file handler
min
 obj: +7.5 x_0_O1_Extra_fuel_pump_HP +3.1999999999999993 x_1_O1_Extra_fuel_pump_NP +8.1999999999999993 x_2_O1_Drilling_attachment_LDA +8.3000000000000007 x_3_O1_Drilling_attachment_HDA +1.3000000000000007 x_4_O1_Rock_driller_HL500 +10.299999999999997 x_5_O1_Rock_driller_HL600 +10.899999999999999 x_6_O1_Rock_driller_HL700 +16.600000000000001 x_7_O1_Track_N +24.600000000000009 x_8_O1_Track_T +3 x_9_O1_Tank_USA +0.59999999999999432 x_10_O1_Tank_AUS +0.70000000000000284 x_11_O1_Tank_EURO +1.7999999999999972 x_12_O1_Air_conditioner_AC5 +2.7000000000000028
 x_13_O1_Air_conditioner_AC6 +4.0999999999999943 x_14_O1_Engine_S +7.0999999999999943 x_15_O1_Engine_W +1.7999999999999972 x_16_O1_Engine_R +7.5 x_17_O2_Extra_fuel_pump_HP +3.2000000000000028 x_18_O2_Extra_fuel_pump_NP +8.2000000000000028 x_19_O2_Drilling_attachment_LDA +8.3000000000000114 x_20_O2_Drilling_attachment_HDA +1.3000000000000114 x_21_O2_Rock_driller_HL500 +10.300000000000011 x_22_O2_Rock_driller_HL600 +10.900000000000006 x_23_O2_Rock_driller_HL700 +16.599999999999994 x_24_O2_Track_N +24.599999999999994 x_25_O2_Track_T +3 x_26_O2_Tank_USA
 +0.59999999999999432 x_27_O2_Tank_AUS +0.69999999999998863 x_28_O2_Tank_EURO +1.8000000000000114 x_29_O2_Air_conditioner_AC5 +2.6999999999999886 x_30_O2_Air_conditioner_AC6 +4.0999999999999943 x_31_O2_Engine_S +7.0999999999999943 x_32_O2_Engine_W +1.8000000000000114 x_33_O2_Engine_R +7.5 x_34_O3_Extra_fuel_pump_HP +3.1999999999999886 x_35_O3_Extra_fuel_pump_NP +8.1999999999999886 x_36_O3_Drilling_attachment_LDA +8.3000000000000114 x_37_O3_Drilling_attachment_HDA +1.3000000000000114 x_38_O3_Rock_driller_HL500 +10.299999999999983
 x_39_O3_Rock_driller_HL600 +10.899999999999977 x_40_O3_Rock_driller_HL700 +16.600000000000023 x_41_O3_Track_N +24.600000000000023 x_42_O3_Track_T +3 x_43_O3_Tank_USA +0.60000000000002274 x_44_O3_Tank_AUS +0.69999999999998863 x_45_O3_Tank_EURO +1.8000000000000114 x_46_O3_Air_conditioner_AC5 +2.6999999999999886 x_47_O3_Air_conditioner_AC6 +4.1000000000000227 x_48_O3_Engine_S +7.1000000000000227 x_49_O3_Engine_W +1.8000000000000114 x_50_O3_Engine_R +139.59999999999997 y_0_HP_S1 +120.79999999999995 y_1_HP_S2 +51.200000000000045 y_2_NP_S1 +22.5 y_3_NP_S2
 +131.39999999999998 y_4_LDA_S1 +45.399999999999977 y_5_LDA_S2 +144.60000000000002 y_6_HDA_S1 +91.399999999999977 y_7_HDA_S2 +144 y_8_HL500_S1 +110.79999999999995 y_9_HL500_S2 +129.59999999999991 y_10_HL600_S1 +73.900000000000091 y_11_HL600_S2 +119.29999999999995 y_12_HL700_S1 +45.599999999999909 y_13_HL700_S2 +41.299999999999955 y_14_N_S1 +32.599999999999909 y_15_N_S2 +147.40000000000009 y_16_T_S1 +87.299999999999955 y_17_T_S2 +97.5 y_18_USA_S1 +70.400000000000091 y_19_USA_S2 +76.900000000000091 y_20_AUS_S1 +29.800000000000182 y_21_AUS_S2
 +60.199999999999818 y_22_EURO_S1 +19.900000000000091 y_23_EURO_S2 +145 y_24_AC5_S1 +107.19999999999982 y_25_AC5_S2 +137.19999999999982 y_26_AC6_S1 +93.300000000000182 y_27_AC6_S2 +102 y_28_S_S1 +44.099999999999909 y_29_S_S2 +145.5 y_30_W_S1 +89.300000000000182 y_31_W_S2 +119 y_32_R_S1 +77.900000000000091 y_33_R_S2 
st
 one_O1_Extra_fuel_pump_0: +1 x_0_O1_Extra_fuel_pump_HP +1 x_1_O1_Extra_fuel_pump_NP = +1
 one_O1_Drilling_attachment_1: +1 x_2_O1_Drilling_attachment_LDA +1 x_3_O1_Drilling_attachment_HDA = +1
 one_O1_Rock_driller_2: +1 x_4_O1_Rock_driller_HL500 +1 x_5_O1_Rock_driller_HL600 +1 x_6_O1_Rock_driller_HL700 = +1
 one_O1_Track_3: +1 x_7_O1_Track_N +1 x_8_O1_Track_T = +1
 one_O1_Tank_4: +1 x_9_O1_Tank_USA +1 x_10_O1_Tank_AUS +1 x_11_O1_Tank_EURO = +1
 one_O1_Air_conditioner_5: +1 x_12_O1_Air_conditioner_AC5 +1 x_13_O1_Air_conditioner_AC6 = +1
 one_O1_Engine_6: +1 x_14_O1_Engine_S +1 x_15_O1_Engine_W +1 x_16_O1_Engine_R = +1
 rule_O1_HL600_7: +1 x_5_O1_Rock_driller_HL600 -1 x_9_O1_Tank_USA <= +0
 rule_O1_HL700_8: +1 x_6_O1_Rock_driller_HL700 -1 x_8_O1_Track_T <= +0
 rule_O1_USA_9: +1 x_9_O1_Tank_USA -1 x_15_O1_Engine_W <= +0
 rule_O1_HP_10: +1 x_0_O1_Extra_fuel_pump_HP +1 x_3_O1_Drilling_attachment_HDA <= +1
 rule_O1_HP_11: +1 x_0_O1_Extra_fuel_pump_HP +1 x_7_O1_Track_N <= +1
 one_O2_Extra_fuel_pump_12: +1 x_17_O2_Extra_fuel_pump_HP +1 x_18_O2_Extra_fuel_pump_NP = +1
 one_O2_Drilling_attachment_13: +1 x_19_O2_Drilling_attachment_LDA +1 x_20_O2_Drilling_attachment_HDA = +1
 one_O2_Rock_driller_14: +1 x_21_O2_Rock_driller_HL500 +1 x_22_O2_Rock_driller_HL600 +1 x_23_O2_Rock_driller_HL700 = +1
 one_O2_Track_15: +1 x_24_O2_Track_N +1 x_25_O2_Track_T = +1
 one_O2_Tank_16: +1 x_26_O2_Tank_USA +1 x_27_O2_Tank_AUS +1 x_28_O2_Tank_EURO = +1
 one_O2_Air_conditioner_17: +1 x_29_O2_Air_conditioner_AC5 +1 x_30_O2_Air_conditioner_AC6 = +1
 one_O2_Engine_18: +1 x_31_O2_Engine_S +1 x_32_O2_Engine_W +1 x_33_O2_Engine_R = +1
 rule_O2_HL600_19: +1 x_22_O2_Rock_driller_HL600 -1 x_26_O2_Tank_USA <= +0
 rule_O2_HL700_20: +1 x_23_O2_Rock_driller_HL700 -1 x_25_O2_Track_T <= +0
 rule_O2_USA_21: +1 x_26_O2_Tank_USA -1 x_32_O2_Engine_W <= +0
 rule_O2_HP_22: +1 x_17_O2_Extra_fuel_pump_HP +1 x_20_O2_Drilling_attachment_HDA <= +1
 rule_O2_HP_23: +1 x_17_O2_Extra_fuel_pump_HP +1 x_24_O2_Track_N <= +1
 one_O3_Extra_fuel_pump_24: +1 x_34_O3_Extra_fuel_pump_HP +1 x_35_O3_Extra_fuel_pump_NP = +1
 one_O3_Drilling_attachment_25: +1 x_36_O3_Drilling_attachment_LDA +1 x_37_O3_Drilling_attachment_HDA = +1
 one_O3_Rock_driller_26: +1 x_38_O3_Rock_driller_HL500 +1 x_39_O3_Rock_driller_HL600 +1 x_40_O3_Rock_driller_HL700 = +1
 one_O3_Track_27: +1 x_41_O3_Track_N +1 x_42_O3_Track_T = +1
 one_O3_Tank_28: +1 x_43_O3_Tank_USA +1 x_44_O3_Tank_AUS +1 x_45_O3_Tank_EURO = +1
 one_O3_Air_conditioner_29: +1 x_46_O3_Air_conditioner_AC5 +1 x_47_O3_Air_conditioner_AC6 = +1
 one_O3_Engine_30: +1 x_48_O3_Engine_S +1 x_49_O3_Engine_W +1 x_50_O3_Engine_R = +1
 rule_O3_HL600_31: +1 x_39_O3_Rock_driller_HL600 -1 x_43_O3_Tank_USA <= +0
 rule_O3_HL700_32: +1 x_40_O3_Rock_driller_HL700 -1 x_42_O3_Track_T <= +0
 rule_O3_USA_33: +1 x_43_O3_Tank_USA -1 x_49_O3_Engine_W <= +0
 rule_O3_HP_34: +1 x_34_O3_Extra_fuel_pump_HP +1 x_37_O3_Drilling_attachment_HDA <= +1
 rule_O3_HP_35: +1 x_34_O3_Extra_fuel_pump_HP +1 x_41_O3_Track_N <= +1
 require_O1_36: +1 x_0_O1_Extra_fuel_pump_HP = +1
 forbid_O1_37: +1 x_4_O1_Rock_driller_HL500 = +0
 require_O2_38: +1 x_28_O2_Tank_EURO = +1
 require_O2_39: +1 x_32_O2_Engine_W = +1
 buy_Extra_fuel_pump_HP_40: +100 x_0_O1_Extra_fuel_pump_HP +100 x_17_O2_Extra_fuel_pump_HP +100 x_34_O3_Extra_fuel_pump_HP -1 y_0_HP_S1 -1 y_1_HP_S2 = +0
 buy_Extra_fuel_pump_NP_41: +100 x_1_O1_Extra_fuel_pump_NP +100 x_18_O2_Extra_fuel_pump_NP +100 x_35_O3_Extra_fuel_pump_NP -1 y_2_NP_S1 -1 y_3_NP_S2 = +0
 buy_Drilling_attachment_LDA_42: +100 x_2_O1_Drilling_attachment_LDA +100 x_19_O2_Drilling_attachment_LDA +100 x_36_O3_Drilling_attachment_LDA -1 y_4_LDA_S1 -1 y_5_LDA_S2 = +0
 buy_Drilling_attachment_HDA_43: +100 x_3_O1_Drilling_attachment_HDA +100 x_20_O2_Drilling_attachment_HDA +100 x_37_O3_Drilling_attachment_HDA -1 y_6_HDA_S1 -1 y_7_HDA_S2 = +0
 buy_Rock_driller_HL500_44: +100 x_4_O1_Rock_driller_HL500 +100 x_21_O2_Rock_driller_HL500 +100 x_38_O3_Rock_driller_HL500 -1 y_8_HL500_S1 -1 y_9_HL500_S2 = +0
 buy_Rock_driller_HL600_45: +100 x_5_O1_Rock_driller_HL600 +100 x_22_O2_Rock_driller_HL600 +100 x_39_O3_Rock_driller_HL600 -1 y_10_HL600_S1 -1 y_11_HL600_S2 = +0
 buy_Rock_driller_HL700_46: +100 x_6_O1_Rock_driller_HL700 +100 x_23_O2_Rock_driller_HL700 +100 x_40_O3_Rock_driller_HL700 -1 y_12_HL700_S1 -1 y_13_HL700_S2 = +0
 buy_Track_N_47: +200 x_7_O1_Track_N +200 x_24_O2_Track_N +200 x_41_O3_Track_N -1 y_14_N_S1 -1 y_15_N_S2 = +0
 buy_Track_T_48: +200 x_8_O1_Track_T +200 x_25_O2_Track_T +200 x_42_O3_Track_T -1 y_16_T_S1 -1 y_17_T_S2 = +0
 buy_Tank_USA_49: +100 x_9_O1_Tank_USA +100 x_26_O2_Tank_USA +100 x_43_O3_Tank_USA -1 y_18_USA_S1 -1 y_19_USA_S2 = +0
 buy_Tank_AUS_50: +100 x_10_O1_Tank_AUS +100 x_27_O2_Tank_AUS +100 x_44_O3_Tank_AUS -1 y_20_AUS_S1 -1 y_21_AUS_S2 = +0
 buy_Tank_EURO_51: +100 x_11_O1_Tank_EURO +100 x_28_O2_Tank_EURO +100 x_45_O3_Tank_EURO -1 y_22_EURO_S1 -1 y_23_EURO_S2 = +0
 buy_Air_conditioner_AC5_52: +100 x_12_O1_Air_conditioner_AC5 +100 x_29_O2_Air_conditioner_AC5 +100 x_46_O3_Air_conditioner_AC5 -1 y_24_AC5_S1 -1 y_25_AC5_S2 = +0
 buy_Air_conditioner_AC6_53: +100 x_13_O1_Air_conditioner_AC6 +100 x_30_O2_Air_conditioner_AC6 +100 x_47_O3_Air_conditioner_AC6 -1 y_26_AC6_S1 -1 y_27_AC6_S2 = +0
 buy_Engine_S_54: +100 x_14_O1_Engine_S +100 x_31_O2_Engine_S +100 x_48_O3_Engine_S -1 y_28_S_S1 -1 y_29_S_S2 = +0
 buy_Engine_W_55: +100 x_15_O1_Engine_W +100 x_32_O2_Engine_W +100 x_49_O3_Engine_W -1 y_30_W_S1 -1 y_31_W_S2 = +0
 buy_Engine_R_56: +100 x_16_O1_Engine_R +100 x_33_O2_Engine_R +100 x_50_O3_Engine_R -1 y_32_R_S1 -1 y_33_R_S2 = +0
 cap_57: +1050 x_0_O1_Extra_fuel_pump_HP +1050 x_1_O1_Extra_fuel_pump_NP +1460 x_2_O1_Drilling_attachment_LDA +1460 x_3_O1_Drilling_attachment_HDA +1800 x_4_O1_Rock_driller_HL500 +1800 x_5_O1_Rock_driller_HL600 +1800 x_6_O1_Rock_driller_HL700 +3320.0000000000005 x_7_O1_Track_N +3320.0000000000005 x_8_O1_Track_T +1360 x_9_O1_Tank_USA +1360 x_10_O1_Tank_AUS +1360 x_11_O1_Tank_EURO +990 x_12_O1_Air_conditioner_AC5 +990 x_13_O1_Air_conditioner_AC6 +1280 x_14_O1_Engine_S +1280 x_15_O1_Engine_W +1280 x_16_O1_Engine_R +1050 x_17_O2_Extra_fuel_pump_HP +1050
 x_18_O2_Extra_fuel_pump_NP +1460 x_19_O2_Drilling_attachment_LDA +1460 x_20_O2_Drilling_attachment_HDA +1800 x_21_O2_Rock_driller_HL500 +1800 x_22_O2_Rock_driller_HL600 +1800 x_23_O2_Rock_driller_HL700 +3320.0000000000005 x_24_O2_Track_N +3320.0000000000005 x_25_O2_Track_T +1360 x_26_O2_Tank_USA +1360 x_27_O2_Tank_AUS +1360 x_28_O2_Tank_EURO +990 x_29_O2_Air_conditioner_AC5 +990 x_30_O2_Air_conditioner_AC6 +1280 x_31_O2_Engine_S +1280 x_32_O2_Engine_W +1280 x_33_O2_Engine_R +1050 x_34_O3_Extra_fuel_pump_HP +1050 x_35_O3_Extra_fuel_pump_NP +1460
 x_36_O3_Drilling_attachment_LDA +1460 x_37_O3_Drilling_attachment_HDA +1800 x_38_O3_Rock_driller_HL500 +1800 x_39_O3_Rock_driller_HL600 +1800 x_40_O3_Rock_driller_HL700 +3320.0000000000005 x_41_O3_Track_N +3320.0000000000005 x_42_O3_Track_T +1360 x_43_O3_Tank_USA +1360 x_44_O3_Tank_AUS +1360 x_45_O3_Tank_EURO +990 x_46_O3_Air_conditioner_AC5 +990 x_47_O3_Air_conditioner_AC6 +1280 x_48_O3_Engine_S +1280 x_49_O3_Engine_W +1280 x_50_O3_Engine_R +17.399999999999999 y_0_HP_S1 +18 y_1_HP_S2 +25.199999999999999 y_2_NP_S1 +39 y_3_NP_S2 +46.200000000000003
 y_4_LDA_S1 +51 y_5_LDA_S2 +28.199999999999999 y_6_HDA_S1 +33.600000000000001 y_7_HDA_S2 +6.5999999999999996 y_8_HL500_S1 +21 y_9_HL500_S2 +10.800000000000001 y_10_HL600_S1 +27 y_11_HL600_S2 +49.200000000000003 y_12_HL700_S1 +51.600000000000001 y_13_HL700_S2 +10.800000000000001 y_14_N_S1 +21.600000000000001 y_15_N_S2 +3.6000000000000001 y_16_T_S1 +3.6000000000000001 y_17_T_S2 +10.800000000000001 y_18_USA_S1 +20.399999999999999 y_19_USA_S2 +20.399999999999999 y_20_AUS_S1 +40.200000000000003 y_21_AUS_S2 +31.800000000000001 y_22_EURO_S1 +54 y_23_EURO_S2
 +7.2000000000000002 y_24_AC5_S1 +12.6 y_25_AC5_S2 +54.600000000000001 y_26_AC6_S1 +59.399999999999999 y_27_AC6_S2 +55.200000000000003 y_28_S_S1 +60 y_29_S_S2 +28.199999999999999 y_30_W_S1 +32.399999999999999 y_31_W_S2 +40.799999999999997 y_32_R_S1 +42.600000000000001 y_33_R_S2 <= +95000
 used_HP_S1_58: +1 y_0_HP_S1 -150 z_0_HP_S1 <= +0
 minimum_HP_59: -1 y_0_HP_S1 +80 z_0_HP_S1 <= -0
 used_HP_S2_60: +1 y_1_HP_S2 -150 z_1_HP_S2 <= +0
 minimum_HP_61: -1 y_1_HP_S2 +80 z_1_HP_S2 <= -0
 used_NP_S1_62: +1 y_2_NP_S1 -150 z_2_NP_S1 <= +0
 minimum_NP_63: -1 y_2_NP_S1 +80 z_2_NP_S1 <= -0
 used_NP_S2_64: +1 y_3_NP_S2 -150 z_3_NP_S2 <= +0
 minimum_NP_65: -1 y_3_NP_S2 +80 z_3_NP_S2 <= -0
 used_LDA_S1_66: +1 y_4_LDA_S1 -150 z_4_LDA_S1 <= +0
 minimum_LDA_67: -1 y_4_LDA_S1 +80 z_4_LDA_S1 <= -0
 used_LDA_S2_68: +1 y_5_LDA_S2 -150 z_5_LDA_S2 <= +0
 minimum_LDA_69: -1 y_5_LDA_S2 +80 z_5_LDA_S2 <= -0
 used_HDA_S1_70: +1 y_6_HDA_S1 -150 z_6_HDA_S1 <= +0
 minimum_HDA_71: -1 y_6_HDA_S1 +80 z_6_HDA_S1 <= -0
 used_HDA_S2_72: +1 y_7_HDA_S2 -150 z_7_HDA_S2 <= +0
 minimum_HDA_73: -1 y_7_HDA_S2 +80 z_7_HDA_S2 <= -0
 used_HL500_S1_74: +1 y_8_HL500_S1 -150 z_8_HL500_S1 <= +0
 minimum_HL500_75: -1 y_8_HL500_S1 +80 z_8_HL500_S1 <= -0
 used_HL500_S2_76: +1 y_9_HL500_S2 -150 z_9_HL500_S2 <= +0
 minimum_HL500_77: -1 y_9_HL500_S2 +80 z_9_HL500_S2 <= -0
 used_HL600_S1_78: +1 y_10_HL600_S1 -150 z_10_HL600_S1 <= +0
 minimum_HL600_79: -1 y_10_HL600_S1 +80 z_10_HL600_S1 <= -0
 used_HL600_S2_80: +1 y_11_HL600_S2 -150 z_11_HL600_S2 <= +0
 minimum_HL600_81: -1 y_11_HL600_S2 +80 z_11_HL600_S2 <= -0
 used_HL700_S1_82: +1 y_12_HL700_S1 -150 z_12_HL700_S1 <= +0
 minimum_HL700_83: -1 y_12_HL700_S1 +80 z_12_HL700_S1 <= -0
 used_HL700_S2_84: +1 y_13_HL700_S2 -150 z_13_HL700_S2 <= +0
 minimum_HL700_85: -1 y_13_HL700_S2 +80 z_13_HL700_S2 <= -0
 used_N_S1_86: +1 y_14_N_S1 -200 z_14_N_S1 <= +0
 minimum_N_87: -1 y_14_N_S1 +80 z_14_N_S1 <= -0
 used_N_S2_88: +1 y_15_N_S2 -200 z_15_N_S2 <= +0
 minimum_N_89: -1 y_15_N_S2 +80 z_15_N_S2 <= -0
 used_T_S1_90: +1 y_16_T_S1 -200 z_16_T_S1 <= +0
 minimum_T_91: -1 y_16_T_S1 +80 z_16_T_S1 <= -0
 used_T_S2_92: +1 y_17_T_S2 -200 z_17_T_S2 <= +0
 minimum_T_93: -1 y_17_T_S2 +80 z_17_T_S2 <= -0
 used_USA_S1_94: +1 y_18_USA_S1 -150 z_18_USA_S1 <= +0
 minimum_USA_95: -1 y_18_USA_S1 +80 z_18_USA_S1 <= -0
 used_USA_S2_96: +1 y_19_USA_S2 -150 z_19_USA_S2 <= +0
 minimum_USA_97: -1 y_19_USA_S2 +80 z_19_USA_S2 <= -0
 used_AUS_S1_98: +1 y_20_AUS_S1 -150 z_20_AUS_S1 <= +0
 minimum_AUS_99: -1 y_20_AUS_S1 +80 z_20_AUS_S1 <= -0
 used_AUS_S2_100: +1 y_21_AUS_S2 -150 z_21_AUS_S2 <= +0
 minimum_AUS_101: -1 y_21_AUS_S2 +80 z_21_AUS_S2 <= -0
 used_EURO_S1_102: +1 y_22_EURO_S1 -150 z_22_EURO_S1 <= +0
 minimum_EURO_103: -1 y_22_EURO_S1 +80 z_22_EURO_S1 <= -0
 used_EURO_S2_104: +1 y_23_EURO_S2 -150 z_23_EURO_S2 <= +0
 minimum_EURO_105: -1 y_23_EURO_S2 +80 z_23_EURO_S2 <= -0
 used_AC5_S1_106: +1 y_24_AC5_S1 -150 z_24_AC5_S1 <= +0
 minimum_AC5_107: -1 y_24_AC5_S1 +80 z_24_AC5_S1 <= -0
 used_AC5_S2_108: +1 y_25_AC5_S2 -150 z_25_AC5_S2 <= +0
 minimum_AC5_109: -1 y_25_AC5_S2 +80 z_25_AC5_S2 <= -0
 used_AC6_S1_110: +1 y_26_AC6_S1 -150 z_26_AC6_S1 <= +0
 minimum_AC6_111: -1 y_26_AC6_S1 +80 z_26_AC6_S1 <= -0
 used_AC6_S2_112: +1 y_27_AC6_S2 -150 z_27_AC6_S2 <= +0
 minimum_AC6_113: -1 y_27_AC6_S2 +80 z_27_AC6_S2 <= -0
 used_S_S1_114: +1 y_28_S_S1 -150 z_28_S_S1 <= +0
 minimum_S_115: -1 y_28_S_S1 +80 z_28_S_S1 <= -0
 used_S_S2_116: +1 y_29_S_S2 -150 z_29_S_S2 <= +0
 minimum_S_117: -1 y_29_S_S2 +80 z_29_S_S2 <= -0
 used_W_S1_118: +1 y_30_W_S1 -150 z_30_W_S1 <= +0
 minimum_W_119: -1 y_30_W_S1 +80 z_30_W_S1 <= -0
 used_W_S2_120: +1 y_31_W_S2 -150 z_31_W_S2 <= +0
 minimum_W_121: -1 y_31_W_S2 +80 z_31_W_S2 <= -0
 used_R_S1_122: +1 y_32_R_S1 -150 z_32_R_S1 <= +0
 minimum_R_123: -1 y_32_R_S1 +80 z_32_R_S1 <= -0
 used_R_S2_124: +1 y_33_R_S2 -150 z_33_R_S2 <= +0
 minimum_R_125: -1 y_33_R_S2 +80 z_33_R_S2 <= -0
bounds
 x_0_O1_Extra_fuel_pump_HP <= 1
 x_1_O1_Extra_fuel_pump_NP <= 1
 x_2_O1_Drilling_attachment_LDA <= 1
 x_3_O1_Drilling_attachment_HDA <= 1
 x_4_O1_Rock_driller_HL500 <= 1
 x_5_O1_Rock_driller_HL600 <= 1
 x_6_O1_Rock_driller_HL700 <= 1
 x_7_O1_Track_N <= 1
 x_8_O1_Track_T <= 1
 x_9_O1_Tank_USA <= 1
 x_10_O1_Tank_AUS <= 1
 x_11_O1_Tank_EURO <= 1
 x_12_O1_Air_conditioner_AC5 <= 1
 x_13_O1_Air_conditioner_AC6 <= 1
 x_14_O1_Engine_S <= 1
 x_15_O1_Engine_W <= 1
 x_16_O1_Engine_R <= 1
 x_17_O2_Extra_fuel_pump_HP <= 1
 x_18_O2_Extra_fuel_pump_NP <= 1
 x_19_O2_Drilling_attachment_LDA <= 1
 x_20_O2_Drilling_attachment_HDA <= 1
 x_21_O2_Rock_driller_HL500 <= 1
 x_22_O2_Rock_driller_HL600 <= 1
 x_23_O2_Rock_driller_HL700 <= 1
 x_24_O2_Track_N <= 1
 x_25_O2_Track_T <= 1
 x_26_O2_Tank_USA <= 1
 x_27_O2_Tank_AUS <= 1
 x_28_O2_Tank_EURO <= 1
 x_29_O2_Air_conditioner_AC5 <= 1
 x_30_O2_Air_conditioner_AC6 <= 1
 x_31_O2_Engine_S <= 1
 x_32_O2_Engine_W <= 1
 x_33_O2_Engine_R <= 1
 x_34_O3_Extra_fuel_pump_HP <= 1
 x_35_O3_Extra_fuel_pump_NP <= 1
 x_36_O3_Drilling_attachment_LDA <= 1
 x_37_O3_Drilling_attachment_HDA <= 1
 x_38_O3_Rock_driller_HL500 <= 1
 x_39_O3_Rock_driller_HL600 <= 1
 x_40_O3_Rock_driller_HL700 <= 1
 x_41_O3_Track_N <= 1
 x_42_O3_Track_T <= 1
 x_43_O3_Tank_USA <= 1
 x_44_O3_Tank_AUS <= 1
 x_45_O3_Tank_EURO <= 1
 x_46_O3_Air_conditioner_AC5 <= 1
 x_47_O3_Air_conditioner_AC6 <= 1
 x_48_O3_Engine_S <= 1
 x_49_O3_Engine_W <= 1
 x_50_O3_Engine_R <= 1
 y_0_HP_S1 <= 150
 y_1_HP_S2 <= 150
 y_2_NP_S1 <= 150
 y_3_NP_S2 <= 150
 y_4_LDA_S1 <= 150
 y_5_LDA_S2 <= 150
 y_6_HDA_S1 <= 150
 y_7_HDA_S2 <= 150
 y_8_HL500_S1 <= 150
 y_9_HL500_S2 <= 150
 y_10_HL600_S1 <= 150
 y_11_HL600_S2 <= 150
 y_12_HL700_S1 <= 150
 y_13_HL700_S2 <= 150
 y_14_N_S1 <= 200
 y_15_N_S2 <= 200
 y_16_T_S1 <= 200
 y_17_T_S2 <= 200
 y_18_USA_S1 <= 150
 y_19_USA_S2 <= 150
 y_20_AUS_S1 <= 150
 y_21_AUS_S2 <= 150
 y_22_EURO_S1 <= 150
 y_23_EURO_S2 <= 150
 y_24_AC5_S1 <= 150
 y_25_AC5_S2 <= 150
 y_26_AC6_S1 <= 150
 y_27_AC6_S2 <= 150
 y_28_S_S1 <= 150
 y_29_S_S2 <= 150
 y_30_W_S1 <= 150
 y_31_W_S2 <= 150
 y_32_R_S1 <= 150
 y_33_R_S2 <= 150
 z_0_HP_S1 <= 1
 z_1_HP_S2 <= 1
 z_2_NP_S1 <= 1
 z_3_NP_S2 <= 1
 z_4_LDA_S1 <= 1
 z_5_LDA_S2 <= 1
 z_6_HDA_S1 <= 1
 z_7_HDA_S2 <= 1
 z_8_HL500_S1 <= 1
 z_9_HL500_S2 <= 1
 z_10_HL600_S1 <= 1
 z_11_HL600_S2 <= 1
 z_12_HL700_S1 <= 1
 z_13_HL700_S2 <= 1
 z_14_N_S1 <= 1
 z_15_N_S2 <= 1
 z_16_T_S1 <= 1
 z_17_T_S2 <= 1
 z_18_USA_S1 <= 1
 z_19_USA_S2 <= 1
 z_20_AUS_S1 <= 1
 z_21_AUS_S2 <= 1
 z_22_EURO_S1 <= 1
 z_23_EURO_S2 <= 1
 z_24_AC5_S1 <= 1
 z_25_AC5_S2 <= 1
 z_26_AC6_S1 <= 1
 z_27_AC6_S2 <= 1
 z_28_S_S1 <= 1
 z_29_S_S2 <= 1
 z_30_W_S1 <= 1
 z_31_W_S2 <= 1
 z_32_R_S1 <= 1
 z_33_R_S2 <= 1
bin
 x_0_O1_Extra_fuel_pump_HP
 x_1_O1_Extra_fuel_pump_NP
 x_2_O1_Drilling_attachment_LDA
 x_3_O1_Drilling_attachment_HDA
 x_4_O1_Rock_driller_HL500
 x_5_O1_Rock_driller_HL600
 x_6_O1_Rock_driller_HL700
 x_7_O1_Track_N
 x_8_O1_Track_T
 x_9_O1_Tank_USA
 x_10_O1_Tank_AUS
 x_11_O1_Tank_EURO
 x_12_O1_Air_conditioner_AC5
 x_13_O1_Air_conditioner_AC6
 x_14_O1_Engine_S
 x_15_O1_Engine_W
 x_16_O1_Engine_R
 x_17_O2_Extra_fuel_pump_HP
 x_18_O2_Extra_fuel_pump_NP
 x_19_O2_Drilling_attachment_LDA
 x_20_O2_Drilling_attachment_HDA
 x_21_O2_Rock_driller_HL500
 x_22_O2_Rock_driller_HL600
 x_23_O2_Rock_driller_HL700
 x_24_O2_Track_N
 x_25_O2_Track_T
 x_26_O2_Tank_USA
 x_27_O2_Tank_AUS
 x_28_O2_Tank_EURO
 x_29_O2_Air_conditioner_AC5
 x_30_O2_Air_conditioner_AC6
 x_31_O2_Engine_S
 x_32_O2_Engine_W
 x_33_O2_Engine_R
 x_34_O3_Extra_fuel_pump_HP
 x_35_O3_Extra_fuel_pump_NP
 x_36_O3_Drilling_attachment_LDA
 x_37_O3_Drilling_attachment_HDA
 x_38_O3_Rock_driller_HL500
 x_39_O3_Rock_driller_HL600
 x_40_O3_Rock_driller_HL700
 x_41_O3_Track_N
 x_42_O3_Track_T
 x_43_O3_Tank_USA
 x_44_O3_Tank_AUS
 x_45_O3_Tank_EURO
 x_46_O3_Air_conditioner_AC5
 x_47_O3_Air_conditioner_AC6
 x_48_O3_Engine_S
 x_49_O3_Engine_W
 x_50_O3_Engine_R
 z_0_HP_S1
 z_1_HP_S2
 z_2_NP_S1
 z_3_NP_S2
 z_4_LDA_S1
 z_5_LDA_S2
 z_6_HDA_S1
 z_7_HDA_S2
 z_8_HL500_S1
 z_9_HL500_S2
 z_10_HL600_S1
 z_11_HL600_S2
 z_12_HL700_S1
 z_13_HL700_S2
 z_14_N_S1
 z_15_N_S2
 z_16_T_S1
 z_17_T_S2
 z_18_USA_S1
 z_19_USA_S2
 z_20_AUS_S1
 z_21_AUS_S2
 z_22_EURO_S1
 z_23_EURO_S2
 z_24_AC5_S1
 z_25_AC5_S2
 z_26_AC6_S1
 z_27_AC6_S2
 z_28_S_S1
 z_29_S_S2
 z_30_W_S1
 z_31_W_S2
 z_32_R_S1
 z_33_R_S2
gen
 y_0_HP_S1
 y_1_HP_S2
 y_2_NP_S1
 y_3_NP_S2
 y_4_LDA_S1
 y_5_LDA_S2
 y_6_HDA_S1
 y_7_HDA_S2
 y_8_HL500_S1
 y_9_HL500_S2
 y_10_HL600_S1
 y_11_HL600_S2
 y_12_HL700_S1
 y_13_HL700_S2
 y_14_N_S1
 y_15_N_S2
 y_16_T_S1
 y_17_T_S2
 y_18_USA_S1
 y_19_USA_S2
 y_20_AUS_S1
 y_21_AUS_S2
 y_22_EURO_S1
 y_23_EURO_S2
 y_24_AC5_S1
 y_25_AC5_S2
 y_26_AC6_S1
 y_27_AC6_S2
 y_28_S_S1
 y_29_S_S2
 y_30_W_S1
 y_31_W_S2
 y_32_R_S1
 y_33_R_S2
semi
end
